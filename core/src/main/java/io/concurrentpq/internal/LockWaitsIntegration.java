package io.concurrentpq.internal;

import java.util.List;
import reactor.blockhound.BlockHound;
import reactor.blockhound.integration.BlockHoundIntegration;

/**
 * Tells BlockHound that the brief wait for one of our locks is no blocking call, as it knows of the
 * JDK's scheduler. A wait for an element or for room still is one. Only BlockHound loads this
 * class.
 */
public final class LockWaitsIntegration implements BlockHoundIntegration {

  @Override
  public void applyTo(BlockHound.Builder builder) {
    for (String wait : List.of("spin", "giveWay", "park")) {
      builder.allowBlockingCallsInside(Backoff.class.getName(), wait);
    }
  }
}
