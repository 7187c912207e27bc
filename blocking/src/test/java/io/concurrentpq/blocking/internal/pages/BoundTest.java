package io.concurrentpq.blocking.internal.pages;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The bound alone, over a count of ranked timers that the test sets. */
class BoundTest {
  private int ranked;
  private final Stripes stripes = new Stripes();
  private final Bound bound = new Bound(() -> ranked, stripes);

  @Test
  void spareRoomIsTakenBackOnlyWhenNoOtherIsLeft() {
    bound.capacity = 100;
    Stripe stripe = stripes.get(0);
    bound.grantSpare(stripe);
    ranked = 49;
    assertTrue(bound.hasRoom());
    assertEquals(50, stripe.spare);
    ranked = 50;
    assertTrue(bound.hasRoom());
    assertEquals(0, stripe.spare);
    ranked = 100;
    assertFalse(bound.hasRoom());
  }

  @Test
  void itIsStrictWhileOverfullOrWaitedForOrShutDown() {
    bound.capacity = 2;
    ranked = 2;
    assertEquals(List.of(false, true, false), List.of(strict(false), strict(true), strict(false)));
    ranked = 3;
    assertTrue(strict(false) && bound.isOverfull());
    ranked = 1;
    assertTrue(bound.hasRoom());
    assertFalse(strict(false) || bound.isOverfull());
    bound.shutdowns = 1;
    assertTrue(strict(false));
  }

  private boolean strict(boolean puttersWait) {
    bound.review(puttersWait);
    return bound.strict;
  }
}
