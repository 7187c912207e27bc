package io.concurrentpq.stress;

import static io.concurrentpq.stress.Calls.HANDLES;
import static io.concurrentpq.stress.Calls.KEYS;
import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.stress.Linearizability.Call;
import java.util.List;
import java.util.Random;

/** Random set-ups and calls for {@link Calls}. */
final class Scenarios {

  private Scenarios() {}

  static Linearizability of(Class<? extends Calls> subject) {
    return new Linearizability(subject, Calls.Model.class);
  }

  static List<Call> nearlyEmpty(Random random) {
    return List.of(call("prefill", random.nextInt(3)));
  }

  /** Up to three levels of two-entry nodes, or four of single entries. */
  static List<Call> deep(Random random) {
    return List.of(call("prefill", random.nextInt(5, 18)));
  }

  static List<Call> withHandles(Random random) {
    return List.of(call("prefill", random.nextInt(9)), call("addHandles"));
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
