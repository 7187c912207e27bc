package io.concurrentpq.blocking.internal.pages;

/** A timer with no scheduler behind it. */
final class PlainTimer extends Timer<Void> {
  int touches;

  PlainTimer(long time) {
    this(time, 0);
  }

  PlainTimer(long time, long priority) {
    super(() -> null, time, priority);
  }

  Page page() {
    return (Page) holder;
  }

  boolean isPaged() {
    return holder instanceof Page;
  }

  @Override
  protected int touch() {
    touches++;
    return super.touch();
  }
}
