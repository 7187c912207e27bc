package io.concurrentpq.bgpq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.concurrentpq.contract.Jvm;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The build runs this with and without the vector module, and with narrower vectors. */
class KernelTest {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";
  private static final List<String> FLAGS =
      ManagementFactory.getRuntimeMXBean().getInputArguments();

  /** A class of its own, as it must run without the management modules. */
  static final class PrintKernel {
    public static void main(String[] args) {
      System.out.print(BatchedHeap.create().kernel());
    }
  }

  @Test
  void theVectorKernelLoadsExactlyWhenItsModuleIsThere() {
    assertEquals(FLAGS.contains(VECTORS), Kernel.VECTOR.isAvailable());
    if (!Kernel.VECTOR.isAvailable()) {
      assertEquals(Kernel.SCALAR, BatchedHeap.create().kernel());
      String message =
          assertThrows(
                  IllegalStateException.class,
                  () -> BatchedHeap.builder().kernel(Kernel.VECTOR).build())
              .getMessage();
      assertTrue(message.contains("--add-modules"), message);
    }
  }

  @Test
  void theVectorKernelIsChosenOnAvx2() throws IOException {
    Path cpu = Path.of("/proc/cpuinfo");
    assumeTrue(Files.exists(cpu) && Files.readString(cpu).contains(" avx2"), "no AVX2 found");
    boolean wide = FLAGS.contains(VECTORS) && !FLAGS.contains("-XX:MaxVectorSize=16");
    assertEquals(wide ? Kernel.VECTOR : Kernel.SCALAR, Kernel.preferred());
  }

  @Test
  void theChoiceIsTheSameWithoutTheManagementModules() throws Exception {
    assertEquals(
        Jvm.run(List.of(VECTORS), PrintKernel.class),
        Jvm.run(List.of(VECTORS, "--limit-modules=jdk.incubator.vector"), PrintKernel.class));
  }

  @ParameterizedTest
  @CsvSource({
    "-Xint,SCALAR",
    "-XX:TieredStopAtLevel=3,SCALAR",
    "--limit-modules=jdk.incubator.vector -Xint,SCALAR",
    "--limit-modules=jdk.incubator.vector -XX:TieredStopAtLevel=1,SCALAR",
    "-Dio.concurrentpq.kernel=scalar,SCALAR",
    "-Xint -Dio.concurrentpq.kernel=vector,VECTOR"
  })
  void theChoiceFollowsTheCompilerUnlessOverridden(String flags, String expected) throws Exception {
    String output = Jvm.run(List.of((VECTORS + " " + flags).split(" ")), PrintKernel.class);
    assertTrue(output.endsWith(expected), output);
  }
}
