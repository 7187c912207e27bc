package io.concurrentpq.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;

/**
 * Runs Lincheck on a class's public methods, against a sequential model. The scenarios are seeded
 * here rather than drawn by Lincheck, so that each can start on a deep heap and end by draining it:
 * most faults leave a heap out of order and show only many deletes later.
 */
final class Linearizability {
  private static final int INTERLEAVINGS = 100;
  private static final int STRESS_RUNS = 300;

  private final Class<?> subject;
  private final Class<?> model;
  private final List<ExecutionScenario> scenarios = new ArrayList<>();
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

  /** Adds scenarios of six calls on two or three threads, after a set-up and a few more calls. */
  Linearizability random(
      int count, Function<Random, List<Call>> setUp, Function<Random, Call> calls) {
    Random random = new Random(scenarios.size());
    IntFunction<List<Call>> some =
        length -> Stream.generate(() -> calls.apply(random)).limit(length).toList();
    for (int i = 0; i < count * Effort.FACTOR; i++) {
      int threads = 2 + i % 2;
      List<Call> before = new ArrayList<>(setUp.apply(random));
      before.addAll(some.apply(random.nextInt(3)));
      scenario(before, Stream.generate(() -> some.apply(6 / threads)).limit(threads).toList());
    }
    return this;
  }

  Linearizability scenario(List<Call> before, List<List<Call>> parallel) {
    scenarios.add(
        new ExecutionScenario(
            actors(before),
            parallel.stream().map(this::actors).toList(),
            actors(List.of(Call.call("drain"))),
            null));
    return this;
  }

  /** Checks the scenarios under Lincheck's scheduler. */
  void modelCheck() {
    run(
        new ModelCheckingOptions()
            .invocationsPerIteration(INTERLEAVINGS)
            .checkObstructionFreedom(obstructionFree)
            // These run before and after the threads, so tracking them would only take time.
            .addGuarantee(
                ManagedStrategyGuaranteeKt.forClasses(subject.getName())
                    .methods("prefill", "drain")
                    .ignore()));
  }

  /** Checks the scenarios under the real scheduler. */
  void stress() {
    run(new StressOptions().invocationsPerIteration(STRESS_RUNS));
  }

  private void run(Options<?, ?> options) {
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
