package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.directory.LeafTable;
import io.concurrentpq.partition.internal.directory.PositionSet;
import io.concurrentpq.partition.internal.order.Bits;
import io.concurrentpq.partition.internal.order.SortedRing;
import org.jspecify.annotations.Nullable;

/**
 * A partition under {@code long} keys, with FIFO ties.
 *
 * @param <V> the type of the values
 */
public final class KeyedPartition<V> extends Partition<V> {
  /*
   * Equal keys stand in order of arrival: within a leaf, from a lower leaf to a higher, and then among
   * the arrivals. Every step is stable, and a new key goes to the highest leaf that may hold it.
   *
   * No arrival's key is below the lowest bound, and a front's key is not above it.
   */

  public static final int LONGEST_LEAF = 8192;

  /** With fewer leaves than this, a search is too short to gain from company. */
  private static final int BUFFERED_FROM = 16;

  private static final int ARRIVALS = 256;

  /** Arrivals that would need more splits in one call stay in the buffer. */
  private static final int SPLITS_PER_CALL = 4;

  /** How many values are fetched together, once there are too many to stay in the cache. */
  private static final int FETCHED = 32;

  private static final int FETCHING_FROM = 16_384;

  private SortedRing ring = new SortedRing();
  private final KeyedSteps steps;
  private int[] arrivalRanks = {};

  /** No longer leaf becomes the front. It falls while inserts shift much, and rises otherwise. */
  private int frontLimit;

  /** How many more entries leave before the next fetch. */
  private int fetched;

  /** The id of the highest leaf whose values were last fetched. */
  private int fetchedLast;

  public KeyedPartition() {
    this(LONGEST_LEAF, LeafStore.secretSeed());
  }

  /** For tests, which want short leaves and repeatable pivots. */
  public KeyedPartition(int longestLeaf, long seed) {
    super(new LeafStore(longestLeaf, true, seed));
    steps = new KeyedSteps(store);
    frontLimit = longestLeaf;
  }

  @Override
  public long first() {
    if (aside != null) {
      restoreAside();
    }
    int index = ring.first(front.items);
    if (index < 0) {
      return firstAfterRefill();
    }
    if (--fetched < 0) {
      fetch();
    }
    return LeafTable.position(front, index);
  }

  @Override
  public @Nullable V poll() {
    SortedRing ring = this.ring;
    if (ring.length > 0
        && --fetched >= 0
        && nodes == 0
        && aside == null
        && size > store.peak >> 3) {
      // The usual case, written out: the general way measured a tenth slower.
      Leaf leaf = front;
      int index = ring.at(0);
      @SuppressWarnings("unchecked")
      V value = (V) leaf.items[index];
      if (value != null) {
        ring.dropFirst();
        leaf.items[index] = null;
        leaf.dead++;
        size--;
        return value;
      }
    }
    return super.poll();
  }

  @Override
  public long firstUndisturbed() {
    for (int turn = 0; turn < ring.length && aside == null; turn++) {
      if (front.items[ring.at(turn)] != null) {
        return LeafTable.position(front, ring.at(turn));
      }
    }
    long best = NOWHERE;
    for (int rank = store.index.count - 1; rank >= 0 && best == NOWHERE; rank--) {
      best = earlier(best, store.index.leaves[rank]);
    }
    return earlier(earlier(aside == null ? best : earlier(best, front), arrivals), aside);
  }

  @Override
  public long lastBesideAside() {
    LeafIndex<Leaf> index = store.index;
    while (index.count > 0) {
      distribute();
      Leaf leaf = index.leaves[0];
      if (leaf.live() == 0) {
        dropEmpty(0);
      } else if (leaf.lastAmong == leaf.count) {
        return LeafTable.position(leaf, leaf.last);
      } else if (leaf.live() > store.shortest) {
        steps.split(0);
        store.mergeNear(0, size);
      } else {
        if (fetchedLast != leaf.id) {
          fetchedLast = leaf.id;
          store.fetch(leaf);
        }
        KeyedSteps.findLast(leaf);
      }
    }
    int last = ring.last(front.items);
    return last < 0 ? NOWHERE : LeafTable.position(front, last);
  }

  @Override
  public boolean precedes(long key, V value, long otherKey, V other) {
    return key < otherKey;
  }

  @Override
  public void replaceBesideAside(Node<V> node, long key, V value) {
    // Room first, so that the old entry cannot move between being found and being emptied.
    Leaf to = leafWithRoomFor(key);
    long position = positionOf(node);
    Leaf from = store.table.at(position);
    int index = LeafTable.index(position);
    node.hint = put(to, key, node);
    from.items[index] = null;
    from.dead++;
    from.lastAmong = Leaf.UNKNOWN;
    node.value = value;
    node.key = key;
    try {
      tidy(from);
    } catch (OutOfMemoryError | StackOverflowError e) {
      // The change is made. A later call tidies up.
    }
  }

  @Override
  long keyForNew(long key) {
    return key;
  }

  @Override
  int rank(long key, V value, Object item) {
    return put(leafWithRoomFor(key), key, item);
  }

  @Override
  void detach(Leaf leaf, int index, boolean leaving) {
    vacate(leaf, index, leaving);
    try {
      tidy(leaf);
    } catch (OutOfMemoryError | StackOverflowError e) {
      // The entry has left, and the caller must learn that. A later call tidies up.
    }
  }

  @Override
  void removeMarked(Leaf[] pages, PositionSet marks) {
    vacateAll(pages, marks);
  }

  @Override
  void copyFront(Leaf to) {
    for (int turn = 0; turn < ring.length; turn++) {
      int index = ring.at(turn);
      if (front.items[index] != null) {
        to.append(front.keys[index], front.items[index]);
      }
    }
  }

  @Override
  void restart(Leaf all) {
    SortedRing newRing = new SortedRing();
    int[] noRanks = {};
    LeafIndex<Leaf> index = new LeafIndex<>(Leaf.NONE);
    if (all.count > 0) {
      index.reserve();
    }
    forgetLeaves(store.newLeaf(0), new LeafTable<>(), index);
    ring = newRing;
    arrivalRanks = noRanks;
    store.tune(all.count);
    if (all.count > 0) {
      store.rank(0, all, Long.MIN_VALUE, null);
    }
  }

  private int put(Leaf leaf, long key, Object item) {
    int index;
    if (leaf == front) {
      index = ring.insert(leaf.keys, key);
      leaf.dead--;
    } else {
      index = leaf.count++;
    }
    leaf.keys[index] = key;
    leaf.items[index] = item;
    return PositionHints.of(leaf, index);
  }

  private Leaf leafWithRoomFor(long key) {
    LeafIndex<Leaf> index = store.index;
    Leaf leaf;
    if (index.count == 0 || key < index.keys[index.count - 1]) {
      if (!ring.isFull() && ring.shifts < 16 * store.longest) {
        return front;
      }
      leaf = front;
    } else {
      leaf = arrivals != null ? arrivals : index.leaves[index.rankFor(key)];
      if (!leaf.isFull()) {
        return leaf;
      }
    }
    makeRoom(leaf, key);
    return leafWithRoomFor(key);
  }

  private void makeRoom(Leaf leaf, long key) {
    if (leaf == front) {
      makeRoomInFront();
    } else if (leaf == arrivals) {
      distribute();
    } else if (store.index.count >= Math.min(BUFFERED_FROM, store.longest)) {
      int room = Math.min(ARRIVALS, store.longest);
      arrivalRanks = new int[room];
      arrivals = store.unranked(room);
    } else {
      steps.makeRoom(store.index.rankOf(leaf), key, size);
    }
  }

  private void makeRoomInFront() {
    boolean costly = !ring.isFull();
    ring.squeeze(front.items);
    ring.takeShifts();
    if (costly) {
      frontLimit = Math.max(store.shortest, Math.min(frontLimit, ring.length) / 2);
    }
    if (costly ? ring.length <= 2 * store.shortest : 4 * ring.length < 3 * front.count) {
      return;
    }
    if (front.count < 2 * store.shortest) {
      growFront(Math.max(2 * front.count, Math.min(store.shortest, 16)));
    } else {
      spill();
    }
  }

  private void growFront(int room) {
    if (front.items.length < room) {
      front.resize(room, true);
    }
    ring.grow(room);
    front.dead += room - front.count;
    front.count = room;
  }

  /** The upper half of a front without gaps joins the lowest leaf, or becomes a lower one. */
  private void spill() {
    store.tune(size);
    LeafIndex<Leaf> index = store.index;
    int kept = ring.length / 2;
    int count = ring.length - kept;
    // Entries that tie with the bound must stay ahead of those in its leaf.
    boolean joins =
        index.count > 0
            && index.lowest().count + count <= store.capacity
            && front.keys[ring.at(ring.length - 1)] < index.keys[index.count - 1];
    Leaf leaf = joins ? index.lowest() : store.leafFor(count);
    int start = leaf.count;
    if (start + count > leaf.items.length) {
      leaf.resize(Bits.powerOfTwoFrom(start + count), true);
    }
    for (int turn = kept; turn < ring.length; turn++) {
      int at = ring.at(turn);
      leaf.append(front.keys[at], front.items[at]);
      front.items[at] = null;
    }
    front.dead += count;
    ring.truncate(kept);
    if (joins) {
      index.setBound(index.count - 1, leaf.keys[start], null);
      store.moved(leaf, start);
    } else {
      store.rank(index.count, leaf, leaf.keys[0], null);
      store.mergeNear(index.count, size);
    }
  }

  /** Moves arrivals to their leaves: all that belong to either end, and at least one. */
  private void distribute() {
    Leaf buffer = arrivals;
    if (buffer == null || buffer.count == 0) {
      return;
    }
    LeafIndex<Leaf> index = store.index;
    int[] ranks = arrivalRanks;
    index.ranksFor(buffer.keys, buffer.count, ranks);
    int splits = 0;
    for (int i = 0; i < buffer.count; i++) {
      Object item = buffer.items[i];
      if (item == null) {
        continue;
      }
      long key = buffer.keys[i];
      int rank = ranks[i];
      Leaf leaf = index.leaves[rank];
      if (splits > 0 || leaf.isFull()) {
        // A split moves the lower leaves along.
        while (key < index.keys[rank]) {
          rank++;
        }
        while (index.leaves[rank].isFull()
            && (splits < SPLITS_PER_CALL || rank == 0 || rank == index.count - 1)) {
          steps.makeRoom(rank, key, size);
          splits++;
          rank += key < index.keys[rank] ? 1 : 0;
        }
        leaf = index.leaves[rank];
        if (leaf.isFull()) {
          continue;
        }
      }
      int at = leaf.count;
      int hint = PositionHints.of(leaf, at);
      leaf.keys[at] = key;
      leaf.items[at] = item;
      leaf.count = at + 1;
      buffer.items[i] = null;
      buffer.dead++;
      if (nodes != 0 && item instanceof Node<?> node) {
        node.hint = hint;
      }
    }
    store.work += buffer.count;
    if (buffer.dead == buffer.count) {
      buffer.count = 0;
      buffer.dead = 0;
    } else {
      store.squeeze(buffer);
    }
  }

  private long firstAfterRefill() {
    if (size == 0) {
      return NOWHERE;
    }
    try {
      refill();
    } catch (OutOfMemoryError | StackOverflowError e) {
      // Taking entries is how a program gets its memory back, so it must work without any.
      return firstUndisturbed();
    }
    fetch();
    return LeafTable.position(front, ring.at(0));
  }

  private void refill() {
    store.tune(size);
    int shifts = ring.takeShifts();
    if (shifts < 2 * frontLimit) {
      frontLimit = Math.min(2 * frontLimit, store.longest);
    } else if (shifts > 16 * frontLimit) {
      frontLimit = Math.max(frontLimit / 2, store.shortest);
    }
    LeafIndex<Leaf> index = store.index;
    distribute();
    while (true) {
      int rank = index.count - 1;
      Leaf leaf = index.leaves[rank];
      if (leaf.live() == 0) {
        dropEmpty(rank);
        distribute();
      } else if (leaf.live() <= frontLimit && steps.sort(leaf, ring)) {
        index.remove(rank);
        store.discard(front);
        front = leaf;
        steps.handOver(leaf, ring);
        return;
      } else {
        steps.split(rank);
      }
    }
  }

  /** No arrival belongs to this leaf. */
  private void dropEmpty(int rank) {
    Leaf leaf = store.index.leaves[rank];
    store.index.remove(rank);
    store.discard(leaf);
  }

  /**
   * Loads the headers of the next values. Java has no prefetch instruction, but the cache misses of
   * one short loop overlap, where the caller's would come one by one.
   */
  private void fetch() {
    fetched = size < FETCHING_FROM ? FETCHING_FROM : FETCHED;
    int count = size < FETCHING_FROM ? 0 : Math.min(ring.length, FETCHED + 1);
    @Nullable Object[] items = front.items;
    int found = 0;
    for (int turn = 0; turn < count; turn++) {
      found += items[ring.at(turn)] instanceof SortedRing ? 1 : 0;
    }
    for (int turn = 0; turn < count && nodes != 0; turn++) {
      found +=
          items[ring.at(turn)] instanceof Node<?> node && node.value instanceof SortedRing ? 1 : 0;
    }
    store.sink = found;
  }

  /** Returns the position of the leaf's first entry if its key is below that at {@code best}. */
  private long earlier(long best, @Nullable Leaf leaf) {
    long found = best;
    long least = best == NOWHERE ? 0 : keyAt(best);
    for (int i = 0; leaf != null && i < leaf.count; i++) {
      if ((found == NOWHERE || leaf.keys[i] < least) && leaf.items[i] != null) {
        found = LeafTable.position(leaf, i);
        least = leaf.keys[i];
      }
    }
    return found;
  }
}
