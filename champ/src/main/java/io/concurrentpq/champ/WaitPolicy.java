package io.concurrentpq.champ;

import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.StackCheck;

/**
 * Decides how threads wait for the slots of one heap, and prevents starvation.
 *
 * <p>A slot's lock is a single bit with no wait queue. A thread that keeps retaking it leaves it
 * free for only nanoseconds, so a thread that sleeps between attempts may never see it free. After
 * several failed attempts, such a thread therefore makes new calls pause for longer than its own
 * next sleep. The calls in progress then finish, and it gets the slot.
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
