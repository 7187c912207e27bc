package io.concurrentpq.champ;

import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.StackCheck;

/**
 * How the calls of one heap wait for its slots.
 *
 * <p>A slot's lock is a bit with no line, and a thread that keeps retaking it frees it for only
 * nanoseconds, which a sleeper's rare looks miss. So a call that has slept in vain asks new calls
 * to stay away for longer than its next sleep. Those in progress end, and it gets its slot.
 */
final class WaitPolicy {
  private static final int PATIENT_ATTEMPTS = Backoff.SPINNING_ATTEMPTS + 4;

  /** The attempt of a call that is starving, or 0. */
  private volatile int starving;

  /** Starts a call, which holds no lock yet and has changed nothing. */
  void admit() {
    StackCheck.ensureRoom();
    int attempt = starving;
    if (attempt != 0) {
      starving = 0;
      Backoff.pause(Backoff.pause(attempt));
    }
  }

  /** As {@link Backoff#pause}. */
  int pause(int attempt) {
    if (attempt >= PATIENT_ATTEMPTS) {
      starving = attempt;
    }
    return Backoff.pause(attempt);
  }
}
