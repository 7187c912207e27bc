package io.concurrentpq.bgpq.internal;

import io.concurrentpq.internal.Checks;

/** Blocks of {@code long} values, which are the engine's payloads themselves. */
final class LongBlocks implements Blocks<long[]> {
  private final Engine engine;

  LongBlocks(Engine engine) {
    this.engine = engine;
  }

  @Override
  public void insertFull(long[] keys, long[] values, int offset) {
    int length = engine.nodeCapacity;
    long[] block = engine.spares.takeRun();
    System.arraycopy(keys, offset, block, 0, length);
    System.arraycopy(values, offset, block, length, length);
    engine.sort(block);
    engine.lockForBlock(length);
    try {
      Checks.room(engine.size(), length);
      engine.reserveNode();
      engine.addNode(block);
    } finally {
      engine.unlock();
    }
  }

  @Override
  public void insertPartial(long[] keys, long[] values, int offset, int length) {
    engine.lockForBlock(length);
    try {
      Checks.room(engine.size(), length);
      for (int next = offset, end = offset + length; next < end; ) {
        engine.reserve();
        next += engine.addSome(keys, values, next, end);
      }
    } finally {
      engine.unlock();
    }
  }

  @Override
  public int delete(long[] keys, long[] values, int offset, int max) {
    engine.lockForBlock(max);
    try {
      if (max > engine.ready()) {
        engine.reserveRefills();
      }
      int count = 0;
      while (count < max && engine.exposeMin()) {
        count += engine.takeReady(keys, values, offset + count, max - count);
      }
      return count;
    } finally {
      engine.unlock();
    }
  }

  @Override
  public Object spareValues(long[] spareRun) {
    return spareRun;
  }
}
