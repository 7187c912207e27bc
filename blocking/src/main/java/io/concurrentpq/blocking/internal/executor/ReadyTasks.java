package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.Step;
import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An executor's waiting entries by priority, with its bound, its pause and its idle workers. */
public final class ReadyTasks extends Monitor<Runnable> {
  /*
   * One idle worker is woken at a time, and its exit wakes another if work is left. Waking one for each
   * task would cost more than a short task does. It is the one that has been idle for the shortest time:
   * it may still be spinning, and the others can time out.
   */

  /** A pool's last thread polls until the queue is empty, so a pause must not let it spin. */
  private static final long SHORTEST_PAUSED_POLL = MILLISECONDS.toNanos(100);

  private final Ageing ageing;
  private final List<Partition<Runnable>> bands;

  /** Null under ageing. Going through the list measured a twentieth slower on short tasks. */
  private final @Nullable Partition<Runnable> onlyBand;

  /** One for each band. */
  private final Insertion[] insertions;

  private final Poll poll = new Poll();

  private volatile int capacity;
  private volatile boolean paused;
  private boolean waking;

  /** From a bound that is set below the size, until a task next finds room. */
  private volatile boolean overfull;

  /** Where the entry of a future lies. */
  static final class Place extends Node<Runnable> {
    private int band;

    private Runnable entry() {
      return requireNonNull(value);
    }

    @Override
    protected void leave() {
      value = null;
    }
  }

  public ReadyTasks(Ageing ageing, int capacity) {
    this.ageing = ageing;
    this.capacity = capacity;
    bands =
        Stream.<Partition<Runnable>>generate(KeyedPartition::new).limit(ageing.bands()).toList();
    onlyBand = bands.size() == 1 ? bands.get(0) : null;
    insertions = new Insertion[bands.size()];
    Arrays.setAll(insertions, Insertion::new);
  }

  public int capacity() {
    return capacity;
  }

  public void setCapacity(int tasks) {
    change(
        () -> {
          capacity = tasks;
          overfull = count() > tasks;
          return true;
        });
  }

  boolean isOverfull() {
    return overfull;
  }

  public boolean isPaused() {
    return paused;
  }

  /** Asks under the lock, so that a pause cannot outlive a shutdown that races it. */
  public void pauseUnless(BooleanSupplier shutDown) {
    change(() -> paused = !shutDown.getAsBoolean());
  }

  public void resume() {
    change(() -> paused = false);
  }

  /** Above a lowered bound, a task that is {@code replacing} a dropped one needs no room. */
  boolean offer(long priority, Runnable entry, @Nullable Place place, boolean replacing) {
    int band = ageing.band(priority);
    long key = ageing.key(priority);
    return replacing
        ? change(() -> (hasRoom() || overfull) && add(band, key, entry, place))
        : change(insertions[band], key, entry, place) != null;
  }

  boolean put(long priority, Runnable entry, @Nullable Place place, long nanos)
      throws InterruptedException {
    return awaitRoom(
        nanos, () -> hasRoom() && add(ageing.band(priority), ageing.key(priority), entry, place));
  }

  boolean move(Place place, long priority) {
    int band = ageing.band(priority);
    long key = ageing.key(priority);
    return change(
        () -> {
          if (!place.isQueued()) {
            return false;
          } else if (band == place.band) {
            bands.get(band).replace(place, key, place.entry());
          } else {
            bands.get(place.band).moveTo(bands.get(band), place, key, place.entry());
            place.band = band;
          }
          return true;
        });
  }

  boolean remove(Place place) {
    return change(
        () -> {
          boolean queued = place.isQueued();
          if (queued) {
            Partition<Runnable> home = partitionOf(place);
            home.removeAt(home.positionOf(place));
          }
          return queued;
        });
  }

  @Nullable Runnable peek() {
    return this.<@Nullable Runnable>change(
        () -> {
          Partition<Runnable> band = bands.get(firstBand());
          return band.size() == 0 ? null : band.valueAt(band.first());
        });
  }

  /** Ignores a pause. */
  PoolQueue.@Nullable Removal removeFirst() {
    return this.<PoolQueue.@Nullable Removal>change(
        () -> {
          int index = firstBand();
          Partition<Runnable> band = bands.get(index);
          if (band.size() == 0) {
            return null;
          }
          long first = band.first();
          long key = band.keyAt(first);
          Runnable entry = band.valueAt(first);
          Place place = band.nodeAt(first) instanceof Place own ? own : null;
          var removal =
              new PoolQueue.Removal() {
                @Override
                public Runnable entry() {
                  return entry;
                }

                @Override
                public void undo() {
                  change(() -> add(index, key, entry, place));
                }
              };
          band.removeAt(first);
          return removal;
        });
  }

  /** Returns null if the time runs out. */
  @Nullable Runnable take(long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    // A guess without the lock, which spares the producers a visit. The taker looks for certain.
    Runnable entry = count() > 0 ? change(poll, 0, null, null) : null;
    return entry != null
        ? entry
        : await(new Taker(paused ? Math.max(nanos, SHORTEST_PAUSED_POLL) : nanos));
  }

  @Override
  public int count() {
    if (onlyBand != null) {
      return onlyBand.size();
    }
    int count = 0;
    for (int band = 0; band < bands.size(); band++) {
      count += bands.get(band).size();
    }
    return count;
  }

  @Override
  protected List<Partition<Runnable>> partitions() {
    return bands;
  }

  @Override
  protected Partition<Runnable> partitionOf(Node<Runnable> node) {
    return bands.get(node instanceof Place place ? place.band : 0);
  }

  @Override
  protected boolean mayWake() {
    return !waking || !putters.isEmpty();
  }

  @Override
  protected @Nullable Thread signalTaker() {
    Sleeper<?> latest = waking || paused || count() == 0 ? null : takers.lastSleeper();
    if (latest == null) {
      return null;
    }
    Thread thread = latest.signal();
    waking = true;
    return thread;
  }

  @Override
  protected @Nullable Thread signalPutter() {
    Sleeper<?> first = putters.firstUnsignalled();
    return first != null && hasRoom() ? first.signal() : null;
  }

  private boolean hasRoom() {
    boolean room = count() < capacity;
    if (room && overfull) {
      overfull = false;
    }
    return room;
  }

  /** A future that is executed twice has its place for one of the entries. Returns true. */
  private boolean add(int band, long key, Runnable entry, @Nullable Place place) {
    Place free = place == null || place.isQueued() ? null : place;
    (onlyBand != null ? onlyBand : bands.get(band)).add(key, entry, free);
    if (free != null) {
      free.band = band;
    }
    return true;
  }

  private int firstBand() {
    int band = 0;
    while (band < bands.size() - 1 && bands.get(band).size() == 0) {
      band++;
    }
    return band;
  }

  private @Nullable Runnable pollUnlessPaused() {
    return paused ? null : (onlyBand != null ? onlyBand : bands.get(firstBand())).poll();
  }

  private final class Insertion implements Step<Runnable, Place> {
    private final int band;

    Insertion(int band) {
      this.band = band;
    }

    @Override
    public @Nullable Runnable apply(long key, @Nullable Runnable entry, @Nullable Place place) {
      return hasRoom() && add(band, key, requireNonNull(entry), place) ? entry : null;
    }
  }

  private final class Poll implements Step<Runnable, Void> {
    @Override
    public @Nullable Runnable apply(long key, @Nullable Runnable none, @Nullable Void place) {
      return pollUnlessPaused();
    }
  }

  private final class Taker extends Sleeper<Runnable> {
    Taker(long nanos) {
      super(takers, nanos);
    }

    /**
     * The next task often comes from a thread that the last one has woken, some microseconds on.
     */
    @Override
    protected int spinningAttempts() {
      return Backoff.SPINNING_ATTEMPTS;
    }

    @Override
    protected void answerSignal() {
      waking = false;
    }

    @Override
    protected @Nullable Runnable attempt() {
      return pollUnlessPaused();
    }
  }
}
