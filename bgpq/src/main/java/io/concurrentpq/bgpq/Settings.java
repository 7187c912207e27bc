package io.concurrentpq.bgpq;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** What the two heaps' builders share. A null kernel is the fastest, once it is worth loading. */
record Settings(int nodeCapacity, Insertion insertion, @Nullable Kernel kernel) {

  Settings {
    if (nodeCapacity < 2 || nodeCapacity > 4096 || Integer.bitCount(nodeCapacity) != 1) {
      throw new IllegalArgumentException(
          "nodeCapacity must be a power of two from 2 to 4096, but is " + nodeCapacity);
    }
    requireNonNull(insertion, "insertion is null");
  }

  static Settings defaults() {
    return new Settings(Engine.DEFAULT_NODE_CAPACITY, Insertion.TOP_DOWN, Kernel.overridden());
  }

  Settings with(int newNodeCapacity) {
    return new Settings(newNodeCapacity, insertion, kernel);
  }

  Settings with(Insertion newInsertion) {
    return new Settings(nodeCapacity, newInsertion, kernel);
  }

  Settings with(Kernel newKernel) {
    return new Settings(nodeCapacity, insertion, requireNonNull(newKernel, "kernel is null"));
  }

  Engine newEngine() {
    return new Engine(
        nodeCapacity,
        kernel == null ? Kernels.lazy() : Kernels.load(kernel == Kernel.VECTOR),
        insertion == Insertion.BOTTOM_UP);
  }
}
