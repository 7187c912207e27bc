package io.concurrentpq.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ClassUtils;

/**
 * Fails when Spring has a public method that the contracts never call. A new setter in Spring would
 * otherwise be lost silently, since our classes replace the code that reads its value.
 */
class CoverageTest {

  /** Only some versions of Spring have these, so {@link PoolContract} looks them up by name. */
  private static final Set<String> CALLED_BY_REFLECTION =
      Set.of("isPauseable", "pause", "restart", "submitListenable");

  @Test
  void theContractCallsEveryMethodOfTheExecutor() throws IOException {
    assertEquals(List.of(), uncovered(ThreadPoolTaskExecutor.class, ExecutorContract.class));
  }

  @Test
  void theContractCallsEveryMethodOfTheScheduler() throws IOException {
    assertEquals(List.of(), uncovered(ThreadPoolTaskScheduler.class, SchedulerContract.class));
  }

  @Test
  void aMethodThatIsNotCalledIsFound() throws IOException {
    class Newer extends ThreadPoolTaskExecutor {
      @SuppressWarnings({"unused", "EffectivelyPrivate"})
      public void setCorePoolSize(String overload) {}
    }
    assertEquals(
        List.of("setCorePoolSize(Ljava/lang/String;)V"),
        uncovered(Newer.class, ExecutorContract.class));
  }

  private static List<String> uncovered(Class<?> subject, Class<?> contract) throws IOException {
    Calls calls = new Calls(subject);
    for (Class<?> type = contract; type != Object.class; type = type.getSuperclass()) {
      new ClassReader(type.getName()).accept(calls, 0);
    }
    return Arrays.stream(subject.getMethods())
        .filter(method -> method.getDeclaringClass() != Object.class)
        .filter(method -> !method.isBridge() && !Modifier.isStatic(method.getModifiers()))
        .filter(method -> !CALLED_BY_REFLECTION.contains(method.getName()))
        .map(CoverageTest::signature)
        .filter(signature -> !calls.signatures.contains(signature))
        .sorted()
        .toList();
  }

  private static String signature(Method method) {
    return method.getName() + Type.getMethodDescriptor(method);
  }

  /** Collects the subject's methods that a class calls or has a method reference to. */
  private static final class Calls extends ClassVisitor {
    final Set<String> signatures = new HashSet<>();
    private final Class<?> subject;

    Calls(Class<?> subject) {
      super(SpringAsmInfo.ASM_VERSION);
      this.subject = subject;
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String method, String type, String generics, String[] exceptions) {
      return new MethodVisitor(api) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean isInterface) {
          add(owner, name + descriptor);
        }

        @Override
        public void visitInvokeDynamicInsn(
            String name, String descriptor, Handle bootstrap, Object... arguments) {
          for (Object argument : arguments) {
            if (argument instanceof Handle target) {
              add(target.getOwner(), target.getName() + target.getDesc());
            }
          }
        }
      };
    }

    private void add(String owner, String signature) {
      if (ClassUtils.resolveClassName(owner.replace('/', '.'), null).isAssignableFrom(subject)) {
        signatures.add(signature);
      }
    }
  }
}
