package io.concurrentpq.worklist.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Two backlogs, at the moment when a thief has found the owner stalled and will take it all. */
public final class OwnerAndThief {
  private final Cutoff cutoff = new Cutoff();
  private final Backlog owner = new Backlog(cutoff, 4, false);
  private final Backlog thief = new Backlog(cutoff, 4, false);
  private final List<Long> ranByOwner = new ArrayList<>();
  private final List<Long> ranByThief = new ArrayList<>();

  /** Entries 0 and 1 are in the owner's batch, and 2 is in its buffer. */
  public OwnerAndThief() {
    add(0);
    add(1);
    owner.refill();
    add(2);
    owner.offersWork();
  }

  public void add(int entry) {
    owner.add(entry, entry, null);
  }

  /** The owner runs an entry, or else refills its batch. Returns whether it found anything. */
  public boolean step() {
    int place = owner.claim();
    return place < 0 ? owner.refill() > 0 : ranByOwner.add(owner.batch.number(place));
  }

  public void steal() {
    int count = thief.stealFrom(owner);
    for (int place = 0; place < count; place++) {
      ranByThief.add(thief.batch.number(place));
    }
  }

  /** Lets the owner finish, and returns all that has run, in order. */
  public List<Long> finish() {
    while (step()) {}
    return Stream.concat(ranByOwner.stream(), ranByThief.stream()).sorted().toList();
  }
}
