package io.concurrentpq.stress;

import static io.concurrentpq.stress.Calls.HANDLES;
import static io.concurrentpq.stress.Calls.KEYS;
import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.stress.Linearizability.Call;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Random set-ups and calls for {@link Calls}. */
final class Scenarios {

  private Scenarios() {}

  static Linearizability ofQueues() {
    return new Linearizability(Calls.class, Calls.Model.class);
  }

  static Function<Random, List<Call>> nearlyEmpty(Subject subject) {
    return random -> List.of(call("open", subject), call("prefill", random.nextInt(3)));
  }

  /** Up to four levels of two-entry nodes, or five of single entries. */
  static Function<Random, List<Call>> deep(Subject subject) {
    return random -> List.of(call("open", subject), call("prefill", random.nextInt(5, 18)));
  }

  static Function<Random, List<Call>> withHandles(Subject subject) {
    return random ->
        List.of(call("open", subject), call("prefill", random.nextInt(7)), call("addHandles"));
  }

  static Call single(Random random) {
    return switch (random.nextInt(10)) {
      case 0 -> call("peek");
      case 1 -> call(random.nextBoolean() ? "peek" : "isEmpty");
      case 2, 3, 4, 5 -> call("deleteMin");
      default -> call("insert", random.nextInt(KEYS));
    };
  }

  static Call batch(Random random) {
    return switch (random.nextInt(5)) {
      case 0 -> single(random);
      case 1, 2 -> call("deleteTwo");
      default -> call("insertTwo", random.nextInt(KEYS), random.nextInt(KEYS));
    };
  }

  static Call handle(Random random) {
    int handle = random.nextInt(HANDLES);
    return switch (random.nextInt(8)) {
      case 0 -> call("remove", handle);
      case 1 -> call("decreaseKey", handle, random.nextInt(KEYS / 4));
      case 2, 3 -> call("changeKey", handle, random.nextInt(KEYS));
      default -> single(random);
    };
  }
}
