package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.RadixSort;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.PlainLock;
import io.concurrentpq.internal.Positions;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.internal.TurnLock;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The batched heap of (key, payload) pairs, after Chen, Hua, Jin and Zhang's BGPQ (2021). Locking
 * the engine takes its root lock.
 */
public final class Engine implements PlainLock, Sized {
  /*
   *   [ root: sorted, moving head ]  [ partial buffer: unsorted ]     root lock
   *          /               \
   *   [ k sorted ]       (a retired subtree, during a compaction)     a lock for each node
   *     /      \
   *
   * Invariant: no entry precedes one in the root, and none in a subtree precedes one in the subtree's
   * top node, unless the call that disturbed that node still holds it.
   *
   * Every call takes effect while it holds the root lock, and most touch nothing else. One that brings
   * a full node, or finds the buffer full or the root empty, starts work in the tree: it takes the
   * first node lock under the root lock and does the rest in unlock(), while other calls use the root
   * and follow it.
   *
   * Lock order: root, then parent before child, then left before right. The root's holder also locks
   * the last node, but holds no other node meanwhile. Work in the tree never needs the root lock again,
   * so the root's holder may wait for any of it.
   *
   * A call allocates before it changes anything, and work in the tree allocates nothing.
   */

  public static final int DEFAULT_NODE_CAPACITY = 1024;

  /** Shorter blocks are like single calls, which are faster if their threads take turns. */
  private static final int LONG_BLOCK = 128;

  /** Some 40 microseconds in all, and none on one CPU. */
  private static final int BLOCK_ATTEMPTS = Backoff.SPINNING_ATTEMPTS > 0 ? 100 : 0;

  private static final int HINTS_BETWEEN_ATTEMPTS = 16;

  /** Loading a class allocates, so those that work in the tree needs are loaded beforehand. */
  @SuppressWarnings("UnusedVariable")
  private static final Class<?>[] LOADED = {
    Arrays.class, Backoff.class, BlockMerge.class, Long.class, Positions.class, RadixSort.class
  };

  /** Public for reads that validate a stamp. Take it through {@link #lock}. */
  public final TurnLock rootLock = new TurnLock();

  final int nodeCapacity;
  final Spares spares;

  @GuardedBy("this")
  private final Root root;

  private final Tree tree;
  private final Inserter inserter;
  private final Deletion deletion;

  /** Stands in for the root during the first step of a sift-down. */
  @GuardedBy("this")
  private final Node apex = new Node(1);

  /** The work of the call that holds the root lock, once it has had any. */
  private @Nullable TreeWork work;

  /** Written under the root lock. */
  private int size;

  public Engine(int nodeCapacity, SortSplit kernel, boolean bottomUp) {
    this.nodeCapacity = nodeCapacity;
    this.spares = new Spares(nodeCapacity);
    this.root = new Root(kernel, nodeCapacity);
    this.tree = new Tree(kernel, bottomUp);
    this.inserter = bottomUp ? new BottomUpInserter(tree) : new TopDownInserter(tree);
    this.deletion = new Deletion(tree);
  }

  @Override
  public void lock() {
    rootLock.lock();
  }

  /**
   * Takes the root lock for a block. Another thread's block can hold it for longer than {@link
   * #lock} spins, and yet for much less time than a sleep takes, so this spins for longer.
   */
  void lockForBlock(int entries) {
    for (int attempt = 0; entries >= LONG_BLOCK && attempt < BLOCK_ATTEMPTS; attempt++) {
      if (rootLock.tryLock()) {
        return;
      }
      Backoff.spin(HINTS_BETWEEN_ATTEMPTS);
    }
    rootLock.lock();
  }

  @Override
  public boolean tryLock() {
    return rootLock.tryLock();
  }

  /** Releases the root lock, and then finishes whatever the call began in the tree. */
  @Override
  public void unlock() {
    TreeWork own = work;
    if (own == null) {
      rootLock.unlock();
      return;
    }
    int entries = size;
    work = null;
    rootLock.unlock();
    boolean enteredTree = own.node != null;
    finish(own);
    spares.giveBack(own);
    if (enteredTree) {
      tree.kernel.suit(entries, nodeCapacity);
    }
  }

  Tree tree() {
    return tree;
  }

  @Override
  public int size() {
    return size;
  }

  /** Makes sure that the next {@link #add} or {@link #addSome} has room. */
  @GuardedBy("this")
  public void reserve() {
    if (!root.hasRoom() && !root.grow()) {
      reserveNode();
      settleRoot();
      beginInsert(root.swapBuffer(spares.takeRun(), 0));
    }
  }

  @GuardedBy("this")
  public void add(long key, long payload) {
    root.add(key, payload, size);
    size++;
  }

  /** Adds one or more entries from the start of the range, and returns how many. */
  @GuardedBy("this")
  int addSome(long[] keys, long[] payloads, int start, int end) {
    int count = root.addSome(keys, payloads, start, end, size);
    size += count;
    return count;
  }

  /** Sorts a full run for {@link #addNode}, before the caller takes the lock. */
  void sort(long[] run) {
    TreeWork borrowed = spares.takeWork();
    tree.kernel.sort(run, nodeCapacity, borrowed.scratch);
    spares.giveBack(borrowed);
  }

  /** Allocates all that the insertion of one node needs. */
  @GuardedBy("this")
  void reserveNode() {
    root.growFully();
    idleWork();
    tree.reserveTarget();
  }

  /** Takes over a full, sorted run, after {@link #reserveNode}. */
  @GuardedBy("this")
  void addNode(long[] run) {
    root.keepSmallest(run, nodeCapacity, requireNonNull(work).scratch);
    beginInsert(run);
    size += nodeCapacity;
  }

  /** Allocates now what refills could need, for a call that must not fail halfway. */
  @GuardedBy("this")
  void reserveRefills() {
    if (!tree.isEmpty() || !root.isSettled()) {
      idleWork();
    }
  }

  /** Returns how many of the smallest entries can be read without a refill. */
  @GuardedBy("this")
  int ready() {
    return root.ready();
  }

  /** Brings the smallest entry to the root if it is not there. Returns false if there is none. */
  @GuardedBy("this")
  public boolean exposeMin() {
    return root.ready() > 0 || refill();
  }

  /** Returns the key of the {@code rank}-th smallest entry, which must be {@link #ready}. */
  @GuardedBy("this")
  public long key(int rank) {
    return root.key(rank);
  }

  @GuardedBy("this")
  public long payload(int rank) {
    return root.payload(rank);
  }

  @GuardedBy("this")
  public void dropMin() {
    root.drop(1);
    size--;
  }

  /** Moves up to {@code max} of the {@link #ready} entries to the arrays, and returns how many. */
  @GuardedBy("this")
  int takeReady(long[] keys, long[] payloads, int offset, int max) {
    int count = Math.min(max, root.ready());
    root.copyFirst(keys, payloads, offset, count);
    root.drop(count);
    size -= count;
    return count;
  }

  /** Returns how many payloads of the tree's top node, which comes next after the root, match. */
  @GuardedBy("this")
  int countInTopNode(LongPredicate matches) {
    reserveRefills();
    return tree.countInTopNode(matches);
  }

  /** Rewrites the root and the buffer, and retires every node. No node may be retired already. */
  @GuardedBy("this")
  void beginRewrite(Rewriter rewriter) {
    settleRoot();
    size -= root.rewrite(rewriter);
    tree.retireAll();
  }

  @GuardedBy("this")
  boolean hasRetiredNodes() {
    return tree.hasRetired();
  }

  /** Removes the last retired node, rewrites it, and adds what is left to the partial buffer. */
  @GuardedBy("this")
  void rewriteRetiredNode(Rewriter rewriter) {
    reserveNode();
    settleRoot();
    inserter.awaitBatchesInFlight();
    long[] run = deletion.take(tree.removeLastRetired());
    int kept = rewriter.filter(run, 0, nodeCapacity);
    size -= nodeCapacity - kept;
    int left = root.fillBufferFrom(run, kept);
    if (left > 0) {
      beginInsert(root.swapBuffer(run, left));
    } else {
      spares.giveBack(run);
    }
  }

  /** Follows {@link #reserveNode}. No entry of the full run may precede one in the root. */
  @GuardedBy("this")
  private void beginInsert(long[] run) {
    TreeWork own = requireNonNull(work);
    Node target = tree.addTarget();
    tree.inserts.incrementAndGet();
    inserter.begin(target);
    own.node = target;
    own.batch = run;
  }

  @GuardedBy("this")
  private void settleRoot() {
    if (!root.isSettled()) {
      root.settle(idleWork().scratch);
    }
  }

  @GuardedBy("this")
  private boolean refill() {
    if (!root.isSettled()) {
      root.settleAndGrow(idleWork().scratch);
      return true;
    }
    if (tree.isEmpty()) {
      root.refillFromBuffer();
      return size > 0;
    }
    TreeWork own = idleWork();
    inserter.awaitBatchesInFlight();
    apex.fill(deletion.take(tree.removeLast()), Node.AVAILABLE);
    Node child = deletion.step(apex, own.scratch);
    if (child != null) {
      tree.sifts.incrementAndGet();
      own.node = child;
    }
    long[] smallest = apex.take();
    root.refill(smallest, own.scratch);
    spares.giveBack(smallest);
    return true;
  }

  /** Returns this call's work, having finished any earlier work on it. */
  @GuardedBy("this")
  private TreeWork idleWork() {
    if (work == null) {
      work = spares.takeWork();
    }
    finish(work);
    return work;
  }

  private void finish(TreeWork own) {
    Node node = own.node;
    if (node == null) {
      return;
    }
    long[] batch = own.batch;
    own.node = null;
    own.batch = null;
    if (batch == null) {
      deletion.siftDown(node, own.scratch);
      tree.sifts.decrementAndGet();
    } else {
      inserter.finish(node, batch, own.scratch);
      tree.inserts.decrementAndGet();
    }
  }
}
