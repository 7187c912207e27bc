package io.concurrentpq.stress;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.RadixSort;
import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.ScalarKernel;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Positions;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.jetbrains.lincheck.jvm.agent.LincheckInstrumentation;

/**
 * Runs Lincheck on a class's public methods, against a sequential model. The scenarios are seeded
 * here rather than drawn by Lincheck, so that each can start on a deep heap and end by draining it:
 * most faults leave a heap out of order and show only many deletes later.
 */
final class Linearizability {
  private static final int INTERLEAVINGS = Rounds.of(80, 2000);

  /**
   * More than any honest loop here. Once Lincheck takes a loop for a wait, whether by its length or
   * by its "await" analysis, it may stop exploring the scenario and report success.
   */
  private static final int LONGEST_LOOP = 20;

  /**
   * A search that unlinks a tower takes two steps on each of up to 28 levels, and would be reported
   * as a lock. A queue that never waits pays nothing for the higher bound.
   */
  private static final int LONGEST_LOCK_FREE_LOOP = 100;

  private static final int STRESS_RUNS = Rounds.of(150, 300);

  /**
   * Calls per thread. One call that stalls while several pass it is the likeliest way to go wrong.
   */
  private static final int[][] SHAPES = {{1, 4}, {1, 1, 2}, {2, 2}};

  /** Lincheck runs one check at a time in a JVM. */
  private static volatile boolean modelChecking;

  private final Class<?> subject;
  private final Class<?> model;
  private final List<ExecutionScenario> scenarios = new ArrayList<>();
  private final List<ExecutionScenario> stressOnly = new ArrayList<>();
  private boolean obstructionFree;

  /** A call of a method, by name. */
  record Call(String method, List<?> arguments) {
    static Call call(String method, Object... arguments) {
      return new Call(method, List.of(arguments));
    }
  }

  Linearizability(Class<?> subject, Class<?> model) {
    this.subject = subject;
    this.model = model;
  }

  Linearizability obstructionFree() {
    obstructionFree = true;
    return this;
  }

  /** Adds scenarios on two or three threads, after a set-up and a few more calls. */
  Linearizability random(
      int count, Function<Random, List<Call>> setUp, Function<Random, Call> calls) {
    Random random = new Random(1000L * scenarios.size() + stressOnly.size());
    IntFunction<List<Call>> some =
        length -> Stream.generate(() -> calls.apply(random)).limit(length).toList();
    for (int i = 0; i < Rounds.of(count); i++) {
      List<Call> before = new ArrayList<>(setUp.apply(random));
      before.addAll(some.apply(random.nextInt(3)));
      // An interleaving takes the model checker some 20 ms, so it gets every fourth. A soak
      // gives it more interleavings, and the real scheduler more scenarios.
      (i % 4 == 0 && i < count ? scenarios : stressOnly)
          .add(toScenario(before, IntStream.of(SHAPES[i % SHAPES.length]).mapToObj(some).toList()));
    }
    return this;
  }

  Linearizability scenario(List<Call> before, List<List<Call>> parallel) {
    scenarios.add(toScenario(before, parallel));
    return this;
  }

  private ExecutionScenario toScenario(List<Call> before, List<List<Call>> parallel) {
    return new ExecutionScenario(
        actors(before),
        parallel.stream().map(this::actors).toList(),
        actors(List.of(Call.call("drain"))),
        null);
  }

  /**
   * Lincheck instruments a class when tracked code creates one. An untracked set-up must therefore
   * end with this, or no thread is ever switched inside the classes that only it has created.
   */
  static void instrumentAllOf(Object subject) {
    // Instrumenting the model's JDK collections would slow Lincheck's own use of them.
    if (modelChecking && !(subject instanceof ModelQueue<?>)) {
      LincheckInstrumentation.INSTANCE.ensureObjectIsTransformed(subject);
    }
  }

  /** Checks the scenarios under Lincheck's scheduler. */
  void modelCheck() {
    String engine = "io.concurrentpq.bgpq.internal.";
    // Each array access would be a place to switch threads, and crowd out the places that matter.
    var pure =
        forClasses(
            Run.class.getName(),
            SortSplit.class.getName(),
            BlockMerge.class.getName(),
            RadixSort.class.getName(),
            ScalarKernel.class.getName(),
            Positions.class.getName(),
            StackCheck.class.getName(),
            ThreadCells.class.getName());
    var whole =
        forClasses(
            name ->
                name.startsWith("org.jctools.")
                    || name.startsWith("io.concurrentpq.partition.internal.")
                    || name.equals("io.concurrentpq.worklist.internal.QuickHeap")
                    || name.equals(engine + "Root")
                    || name.equals(engine + "ValueTable"));
    int longestLoop = obstructionFree ? LONGEST_LOCK_FREE_LOOP : LONGEST_LOOP;
    run(
        new ModelCheckingOptions()
            .invocationsPerIteration(INTERLEAVINGS)
            .enableAwaitLoopsAnalysis(false)
            .loopIterationsBeforeThreadSwitch(longestLoop)
            .loopBound(25 * longestLoop)
            .checkObstructionFreedom(obstructionFree)
            // These run before and after the threads, so tracking them would only take time.
            .addGuarantee(
                forClasses(name -> name.startsWith("io.concurrentpq.stress."))
                    .methods(name -> name.startsWith("untracked"))
                    .ignore())
            .addGuarantee(forClasses(Backoff.class.getName()).methods("spin").ignore())
            .addGuarantee(pure.allMethods().ignore())
            .addGuarantee(whole.allMethods().ignore()));
  }

  /** Checks the scenarios under the real scheduler. */
  void stress() {
    StressOptions options = new StressOptions().invocationsPerIteration(STRESS_RUNS);
    stressOnly.forEach(options::addCustomScenario);
    run(options);
  }

  private void run(Options<?, ?> options) {
    modelChecking = options instanceof ModelCheckingOptions;
    scenarios.forEach(options::addCustomScenario);
    options
        .iterations(0)
        .sequentialSpecification(model)
        .minimizeFailedScenario(false)
        .check(subject);
  }

  private List<Actor> actors(List<Call> calls) {
    return calls.stream()
        .map(
            call ->
                new Actor(
                    Stream.of(subject.getMethods())
                        .filter(m -> m.getName().equals(call.method))
                        .findFirst()
                        .orElseThrow(),
                    call.arguments))
        .toList();
  }
}
