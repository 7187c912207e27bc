package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("own-jvm")
class StackCheckTest {

  /** About half of what the check promises, in interpreted frames of {@link #descend}. */
  private static final int FRAMES = 80;

  private static final int DIVES = 32;

  private final Overflow overflow = new Overflow();
  private int begun;
  private int ended;

  @Test
  void whatFollowsACheckFitsOnTheSmallestStack() {
    Overflow.inEveryMode(StackCheckTest.class, "platform");
  }

  @Test
  void whatFollowsACheckFitsOnAVirtualThread() throws Exception {
    Threads.virtual();
    Overflow.inEveryMode(StackCheckTest.class, "virtual");
  }

  public static void main(String[] args) throws Exception {
    // HotSpot raises a size of 1 to the smallest that it allows.
    ThreadFactory threads =
        args[0].equals("virtual") ? Threads.virtual() : task -> new Thread(null, task, "least", 1);
    StackCheckTest probe = new StackCheckTest();
    Threads.run(threads, 1, index -> probe.sweep(args[1].equals("warm")));
    System.out.print("intact");
  }

  private void sweep(boolean warm) {
    SmallStackCheck.ensureRoom();
    for (int i = 0; warm && i < 2000; i++) {
      plainCall();
      nestedCall();
      callThatCatchesACallback();
      smallCall();
      callWhoseCallbackHasASmallCheck();
    }
    assertEquals(0, stoppedHalfway(this::plainCall));
    assertEquals(0, stoppedHalfway(this::nestedCall));
    assertEquals(0, stoppedHalfway(this::callThatCatchesACallback));
    assertEquals(0, stoppedHalfway(this::smallCall));
    assertEquals(0, stoppedHalfway(this::callWhoseCallbackHasASmallCheck));
    assertTrue(stoppedHalfway(this::uncheckedCall) > 0);
  }

  private int stoppedHalfway(Runnable call) {
    begun = 0;
    ended = 0;
    for (int dive = 0; dive < DIVES; dive++) {
      overflow.untilItFits(0, call);
    }
    assertEquals(DIVES, ended);
    return begun - ended;
  }

  private void uncheckedCall() {
    begun++;
    descend(FRAMES, () -> {});
    ended++;
  }

  private void plainCall() {
    StackCheck.ensureRoom();
    uncheckedCall();
  }

  private void nestedCall() {
    StackCheck.ensureRoomForNestedCall();
    begun++;
    descend(FRAMES / 2, StackCheck::ensureRoom);
    ended++;
  }

  private void callThatCatchesACallback() {
    StackCheck.ensureRoom();
    begun++;
    descend(4, this::runCallback);
    ended++;
  }

  /** If a compiler inlined the check, this method would overflow before its try block. */
  private void runCallback() {
    try {
      StackCheck.ensureRoomForNestedCall();
    } catch (StackOverflowError expected) {
      // It belongs to the user's callback.
    }
  }

  private void smallCall() {
    SmallStackCheck.ensureRoom();
    begun++;
    descend(FRAMES / 2, () -> {});
    ended++;
  }

  private void callWhoseCallbackHasASmallCheck() {
    StackCheck.ensureRoom();
    begun++;
    descend(FRAMES / 2, this::runSmallCallback);
    ended++;
  }

  /** A compiler inlines the small check, so it must fit into what the full one has left. */
  private void runSmallCallback() {
    try {
      SmallStackCheck.ensureRoom();
    } catch (StackOverflowError expected) {
      // It belongs to the user's callback.
    }
  }

  private static void descend(int frames, Runnable last) {
    if (frames == 0) {
      last.run();
    } else {
      descend(frames - 1, last);
    }
  }
}
