package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.PlainLock;
import io.concurrentpq.internal.Positions;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.internal.TurnLock;
import org.jctools.queues.varhandle.unpadded.MpmcVarHandleUnpaddedArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The batched heap of (key, payload) pairs, after Chen, Hua, Jin and Zhang's BGPQ (2021). Every
 * method but {@link #lock} needs the root lock.
 */
public final class Engine implements PlainLock, Sized {
  /*
   *   [ root: sorted, moving head ]  [ partial buffer: unsorted ]     root lock
   *          /               \
   *   [ k sorted ]       [ k sorted ]                                 a lock each
   *     /      \           /      \
   *
   * Invariant: no entry precedes one in the root, and none in a subtree precedes one in the subtree's
   * top node, unless the call that disturbed that node still holds it.
   *
   * Every call takes effect while it holds the root lock, and most touch nothing else. One that finds
   * the buffer full, or the root empty, starts work in the tree: it takes the first node lock
   * under the root lock and does the rest in unlock(), while other calls use the root and follow it.
   *
   * Lock order: root, then parent before child, then left before right. The root's holder also locks
   * the last node, but holds no other node meanwhile. Work in the tree never needs the root lock again,
   * so the root's holder may wait for any of it.
   *
   * A call allocates before it changes anything, and work in the tree allocates nothing.
   */

  public static final int DEFAULT_NODE_CAPACITY = 256;

  private static final int POOLED = 4;

  public final TurnLock rootLock = new TurnLock();

  private final int nodeCapacity;
  private final Root root;
  private final Tree tree;
  private final Inserter inserter;
  private final Deletion deletion;

  /** Stands in for the root during the first step of a sift-down. */
  private final Node apex = new Node(1);

  // Only the pools' relaxed methods are used: the strict ones spin on a preempted thread.
  private final MpmcVarHandleUnpaddedArrayQueue<long[]> spareRuns =
      new MpmcVarHandleUnpaddedArrayQueue<>(POOLED);
  private final MpmcVarHandleUnpaddedArrayQueue<TreeWork> spareWork =
      new MpmcVarHandleUnpaddedArrayQueue<>(POOLED);

  /** The work of the call that holds the root lock, once it has had any. */
  private @Nullable TreeWork work;

  private int size;

  static {
    // Loading a class or linking a VarHandle allocates, so neither may wait for work in the tree.
    Class<?>[] unused = {BlockMerge.class, Positions.class, Backoff.class};
    new MpmcVarHandleUnpaddedArrayQueue<>(POOLED).relaxedOffer(Engine.class);
  }

  public Engine(int nodeCapacity, SortSplit kernel, boolean bottomUp) {
    this.nodeCapacity = nodeCapacity;
    this.root = new Root(kernel, nodeCapacity);
    this.tree = new Tree(kernel, bottomUp);
    this.inserter = bottomUp ? new BottomUpInserter(tree) : new TopDownInserter(tree);
    this.deletion = new Deletion(tree);
  }

  /** Takes the root lock. */
  @Override
  public void lock() {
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
    finish(own);
    spareWork.relaxedOffer(own);
    tree.kernel.suit(entries, nodeCapacity);
  }

  Tree tree() {
    return tree;
  }

  @Override
  public int size() {
    return size;
  }

  /** Makes sure that the next {@link #add} has room. */
  @GuardedBy("this")
  public void reserve() {
    if (!root.hasRoom() && !root.grow()) {
      flushBuffer();
    }
  }

  /** Adds an entry, after {@link #reserve}. */
  @GuardedBy("this")
  public void add(long key, long payload) {
    root.add(key, payload, size);
    size++;
  }

  /** Allocates now what refills could need, for a call that must not fail half way. */
  @GuardedBy("this")
  public void reserveRefills() {
    if (tree.count() > 0) {
      idleWork();
    }
  }

  /** Returns how many of the smallest entries can be read without a refill. */
  public int ready() {
    return root.size();
  }

  /** Brings the smallest entry to the root if it is not there. Returns false if there is none. */
  @GuardedBy("this")
  public boolean exposeMin() {
    return root.size() > 0 || refill();
  }

  /** Returns the key of the {@code rank}-th smallest entry, which must be {@link #ready}. */
  public long key(int rank) {
    return root.key(rank);
  }

  public long payload(int rank) {
    return root.payload(rank);
  }

  @GuardedBy("this")
  public void dropMin() {
    root.dropFirst();
    size--;
  }

  /**
   * Passes every entry to the rewriter, in no order. Takes time linear in the size. It follows
   * {@link #reserveRefills}.
   */
  @GuardedBy("this")
  void rewrite(Rewriter rewriter) {
    long[] scratch = tree.count() == 0 ? null : requireNonNull(work).scratch;
    tree.awaitStill();
    root.rewrite(rewriter);
    if (scratch == null) {
      root.setBuffered(rewriter.filter(root.buffer(), 0, root.buffered(), root.buffer(), 0));
    } else {
      Compaction.run(root, tree, deletion, rewriter, scratch);
    }
    size = root.size() + root.buffered() + tree.count() * nodeCapacity;
  }

  @GuardedBy("this")
  private void flushBuffer() {
    TreeWork own = idleWork();
    long[] empty = spareRuns.relaxedPoll();
    if (empty == null) {
      empty = Run.allocate(nodeCapacity);
    }
    Node target = tree.addTarget();
    tree.inserts.incrementAndGet();
    inserter.begin(target);
    own.node = target;
    own.batch = root.swapBuffer(empty);
  }

  @GuardedBy("this")
  private boolean refill() {
    if (tree.count() == 0) {
      root.refillFromBuffer();
      return size > 0;
    }
    TreeWork own = idleWork();
    inserter.beforeRefill();
    apex.fill(deletion.takeLast(), Node.AVAILABLE);
    Node child = deletion.step(apex, own.scratch);
    if (child != null) {
      tree.sifts.incrementAndGet();
      own.node = child;
    }
    long[] smallest = apex.take();
    root.refill(smallest, own.scratch);
    spareRuns.relaxedOffer(smallest);
    return true;
  }

  /** Returns this call's work, having finished any earlier work on it. */
  @GuardedBy("this")
  private TreeWork idleWork() {
    TreeWork own = work;
    if (own != null) {
      finish(own);
      return own;
    }
    own = spareWork.relaxedPoll();
    work = own == null ? new TreeWork(nodeCapacity) : own;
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
