package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.ScalarKernel;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.internal.Headroom;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.internal.TurnLock;
import org.jctools.queues.varhandle.unpadded.MpmcVarHandleUnpaddedArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The batched heap of (key, payload) pairs, after Chen, Hua, Jin and Zhang's BGPQ (2021). Every
 * method but {@link #lock} needs the root lock.
 */
public final class Engine implements Sized {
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
   * A call allocates before it changes anything, and work in the tree allocates nothing. It asks for
   * headroom before that and any other rare step; the frequent ones commit with plain stores.
   */

  public static final int DEFAULT_NODE_CAPACITY = 256;

  private static final int POOLED = 4;

  /**
   * The root lock. A holder with no stack for {@link #unlock} has begun no work, and releases as
   * {@link TurnLock#holding} does.
   */
  public final TurnLock lock = new TurnLock();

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
    // Every path once. The first run of one loads and links, which must not fail in mid-step.
    for (int mode = 0; mode < 2; mode++) {
      Engine engine = new Engine(2, ScalarKernel.INSTANCE, mode == 1);
      ValueHeap.rehearse(engine);
    }
  }

  public Engine(int nodeCapacity, SortSplit kernel, boolean bottomUp) {
    this.nodeCapacity = nodeCapacity;
    this.root = new Root(kernel, nodeCapacity);
    this.tree = new Tree(kernel, bottomUp);
    this.inserter = bottomUp ? new BottomUpInserter(tree) : new TopDownInserter(tree);
    this.deletion = new Deletion(tree);
  }

  /** Returns the state that releases the lock. */
  public long lock() {
    return lock.lockForRelease();
  }

  /** Releases the root lock, and then finishes whatever the call began in the tree. */
  public void unlock() {
    TreeWork own = work;
    if (own == null) {
      lock.unlock();
      return;
    }
    int entries = size;
    work = null;
    lock.unlock();
    try {
      finish(own);
      spareWork.relaxedOffer(own);
      tree.kernel.suit(entries, nodeCapacity);
    } catch (StackOverflowError e) {
      // Not to be taken for a failure to release the lock.
      throw new AssertionError("work in the tree outgrew its headroom", e);
    }
  }

  Tree tree() {
    return tree;
  }

  @Override
  public int size() {
    return size;
  }

  /** Makes sure that the next {@link #add} has room. */
  public void reserve() {
    if (!root.hasRoom() && !root.grow()) {
      flushBuffer();
    }
  }

  /** Adds an entry, after {@link #reserve}. */
  public void add(long key, long payload) {
    root.add(key, payload, size);
    size++;
  }

  /** Allocates now what refills could need, for a call that must not fail half way. */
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

  public void dropMin() {
    root.dropFirst();
    size--;
  }

  /**
   * Passes every entry to the rewriter, in no order. Takes time linear in the size. It follows
   * {@link #reserveRefills}, and the caller has headroom.
   */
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

  private boolean refill() {
    if (tree.count() == 0) {
      Headroom.deep();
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
  private TreeWork idleWork() {
    Headroom.deep();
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
