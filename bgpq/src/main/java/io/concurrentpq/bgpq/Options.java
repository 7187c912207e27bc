package io.concurrentpq.bgpq;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** The settings that both heaps' builders share. A null kernel means the automatic choice. */
record Options(int nodeCapacity, Insertion insertion, @Nullable Kernel kernel) {

  Options {
    if (nodeCapacity < 2 || nodeCapacity > 4096 || Integer.bitCount(nodeCapacity) != 1) {
      throw new IllegalArgumentException(
          "nodeCapacity must be a power of two from 2 to 4096, but is " + nodeCapacity);
    }
    requireNonNull(insertion, "insertion is null");
  }

  static Options defaults() {
    return new Options(Engine.DEFAULT_NODE_CAPACITY, Insertion.TOP_DOWN, Kernel.overridden());
  }

  Options with(int newNodeCapacity) {
    return new Options(newNodeCapacity, insertion, kernel);
  }

  Options with(Insertion newInsertion) {
    return new Options(nodeCapacity, newInsertion, kernel);
  }

  Options with(Kernel newKernel) {
    return new Options(nodeCapacity, insertion, requireNonNull(newKernel, "kernel is null"));
  }

  Engine newEngine() {
    return new Engine(
        nodeCapacity,
        kernel == null ? Kernels.lazy() : Kernels.load(kernel == Kernel.VECTOR),
        insertion == Insertion.BOTTOM_UP);
  }
}
