package io.concurrentpq.blocking.internal.queue;

import static io.concurrentpq.partition.internal.Partition.NOWHERE;
import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.Step;
import io.concurrentpq.partition.internal.Copies;
import io.concurrentpq.partition.internal.Partition;
import java.util.Collection;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The elements of a {@code BlockingPQ} under their lock, with its bound and its waiting calls. */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder of the lock writes.
public final class LockedQueue<E> extends Monitor<E> {
  public final Settings<E> settings;
  final Partition<E> elements;

  /** Null unless the queue has weights, ids or eviction. */
  final @Nullable Admission<E> admission;

  private volatile int capacity;

  volatile int refusals;

  /** A copy, because C2 does not inline the accessor of {@link #settings} into a hot call. */
  private final @Nullable ToLongFunction<? super E> keyFunction;

  private final List<Partition<E>> partitions;

  private final Insertion insertion = new Insertion();
  private final Poll poll = new Poll();
  private volatile @Nullable Runnable filling;

  final WaitingFutures<E> futures = new WaitingFutures<>(this);

  public LockedQueue(Settings<E> settings) {
    this.settings = settings;
    keyFunction = settings.keyFunction();
    capacity = settings.capacity();
    elements = settings.newPartition();
    partitions = List.of(elements);
    admission = settings.options().isPlain() ? null : new Admission<>(this);
  }

  /** Checks an element and reads its key. */
  public long keyOf(E element) {
    requireNonNull(element, "element is null");
    if (keyFunction != null) {
      return keyFunction.applyAsLong(element);
    } else if (settings.comparator() == null && !(element instanceof Comparable<?>)) {
      throw new ClassCastException(
          element.getClass().getName() + " is not Comparable, and the queue has no comparator");
    }
    return 0;
  }

  public int capacity() {
    return capacity;
  }

  /** Counts the insertions that found no room, which tells why a subclass's offer has failed. */
  public int refusals() {
    return refusals;
  }

  public boolean isBounded() {
    return capacity != Settings.UNBOUNDED || settings.options().weigher() != null;
  }

  public Admission<E> withIds() {
    if (admission == null || settings.options().id() == null) {
      throw new IllegalStateException("the queue has no ids: build it with distinctBy");
    }
    return admission;
  }

  /** Returns the exception for an insertion that failed. */
  public IllegalStateException refusal() {
    String weight = admission == null ? "" : admission.weights.describeBound();
    return isClosed()
        ? new QueueClosedException()
        : new IllegalStateException("Queue full: its capacity is " + capacity + weight);
  }

  /** Returns false if the queue is full or closed. */
  public boolean offer(long key, E element, @Nullable QueueTicket<E> ticket) {
    if (admission != null) {
      return admission.offer(admission.describe(key, element));
    }
    return change(insertion, key, element, ticket) != null;
  }

  /** Returns the ticket of the element, or of the one with its id that stays. */
  public QueueTicket<E> enqueue(E element) {
    long key = keyOf(element);
    if (admission == null) {
      QueueTicket<E> ticket = new QueueTicket<>(this);
      if (offer(key, element, ticket)) {
        return ticket;
      }
    } else {
      QueueTicket<E> ticket = admission.enqueue(admission.describe(key, element));
      if (ticket != null) {
        return ticket;
      }
    }
    throw refusal();
  }

  /** As {@link #offer}, but waits for room. */
  public boolean put(long key, E element, long nanos) throws InterruptedException {
    if (admission != null) {
      return admission.put(admission.describe(key, element), nanos);
    }
    return offer(key, element, null)
        || await(
                new Putter<E>(this, nanos) {
                  @Override
                  boolean tryInsert() {
                    return insert(key, element, null);
                  }
                })
            != null;
  }

  public @Nullable E poll() {
    // Keeps consumers that poll an empty queue off the lock that producers need.
    return isSurelyEmpty() ? null : change(poll, 0, null, null);
  }

  /** Returns null if the time runs out, or if the queue is closed and empty. */
  public @Nullable E take(long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    E first = poll();
    return first != null ? first : await(new Taker<>(this, nanos));
  }

  public int drainTo(Collection<? super E> target, int maxElements) {
    return change(
        () -> {
          int count = 0;
          for (; count < maxElements && elements.size() > 0; count++) {
            long place = elements.first();
            target.add(elements.valueAt(place));
            elements.removeAt(place);
          }
          return count;
        });
  }

  public @Nullable E peek() {
    return this.<@Nullable E>run(
        () -> elementAt(elements.first()), () -> elementAt(elements.firstUndisturbed()));
  }

  public @Nullable E peekLast() {
    return this.<@Nullable E>run(
        () -> elementAt(elements.last()),
        () -> count() == 0 ? null : new QueueSnapshot<>(this).sorted().get(count() - 1));
  }

  public @Nullable E pollLast() {
    return this.<@Nullable E>change(() -> removeAt(elements.last()));
  }

  @Nullable E removeAt(long place) {
    E element = elementAt(place);
    if (element != null) {
      elements.removeAt(place);
    }
    return element;
  }

  /** Puts off the step that {@link #preload}s this queue until {@link #filled} is called. */
  public void fillLater(Runnable step) {
    filling = step;
  }

  /** Returns this queue, once a step that was put off has run. */
  public LockedQueue<E> filled() {
    if (filling != null) {
      // Code that the step calls may read the queue, and sees what is there so far.
      run(this::fill, () -> false);
    }
    return this;
  }

  private boolean fill() {
    Runnable step = filling;
    if (step != null) {
      // An earlier try may have thrown half way.
      elements.clear();
      step.run();
      filling = null;
    }
    return true;
  }

  /** Adds to a queue that is not yet in use, whatever its bounds. */
  public void preload(long key, E element, long weight) {
    if (admission == null) {
      elements.add(key, element, null);
    } else {
      admission.preload(key, element, weight);
    }
  }

  /** Fills a queue that no other thread has yet, from one with the same order. */
  public void copyFrom(LockedQueue<? extends E> source) {
    if (!source.read(() -> Copies.tryCopy(source.elements, elements))) {
      QueueSnapshot<? extends E> snapshot = QueueSnapshot.of(source);
      for (int i = 0; i < snapshot.keys.length; i++) {
        elements.add(snapshot.keys[i], snapshot.element(i), null);
      }
    }
  }

  public long weight() {
    Admission<E> weighing = admission;
    return weighing == null ? 0 : read(() -> weighing.weights.total);
  }

  public void setCapacity(int newCapacity) {
    change(() -> capacity = newCapacity);
  }

  @Override
  public int count() {
    return elements.size();
  }

  @Override
  protected List<Partition<E>> partitions() {
    return partitions;
  }

  @Override
  protected boolean mayWake() {
    return !putters.isEmpty() || futures.areWaiting() || takers.firstUnsignalled() != null;
  }

  /** Only the first is woken, and its exit wakes the next. So they are served in order. */
  @Override
  protected @Nullable Thread signalTaker() {
    Sleeper<?> first = takers.firstUnsignalled();
    return first != null && concernsATaker() ? first.signal() : null;
  }

  @Override
  protected @Nullable Thread signalPutter() {
    if (admission != null) {
      return admission.waiting.signalOne();
    }
    Sleeper<?> first = putters.firstUnsignalled();
    return first != null && (isClosed() || count() < capacity) ? first.signal() : null;
  }

  @Override
  protected @Nullable Thread serveThreadAhead() {
    return futures.serveThreadAhead();
  }

  @Override
  protected @Nullable Runnable serveFutures() {
    return futures.serve();
  }

  /** Returns whether there is an element to take, or the end. */
  boolean concernsATaker() {
    return count() > 0 || isClosed();
  }

  private boolean insert(long key, E element, @Nullable QueueTicket<E> ticket) {
    if (isClosed()) {
      return false;
    } else if (elements.size() >= capacity) {
      refusals++;
      return false;
    }
    elements.add(key, element, ticket);
    return true;
  }

  private @Nullable E elementAt(long place) {
    return place == NOWHERE ? null : elements.valueAt(place);
  }

  private final class Insertion implements Step<E, QueueTicket<E>> {
    @Override
    public @Nullable E apply(long key, @Nullable E element, @Nullable QueueTicket<E> ticket) {
      return insert(key, requireNonNull(element), ticket) ? element : null;
    }
  }

  private final class Poll implements Step<E, Void> {
    @Override
    public @Nullable E apply(long key, @Nullable E none, @Nullable Void node) {
      return elements.poll();
    }
  }
}
