package io.concurrentpq.fair.internal.policy;

/** Why a key is looked at again. If it then starts to compete, this decides its position. */
enum Cause {
  /** It has been given an item. It has no credit, and cannot pass an item that awaits tokens. */
  NEW_ITEM,
  /** Its hold, pause, spacing or limit has changed. It has earned no credit meanwhile. */
  RESTRICTION,
  /** One of its items has started, ended or left. It keeps some credit. */
  PROGRESS
}
