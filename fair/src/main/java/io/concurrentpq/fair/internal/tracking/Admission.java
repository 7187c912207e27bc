package io.concurrentpq.fair.internal.tracking;

/** What the thread that has submitted a task must do next. */
public enum Admission {
  /** Nothing, as the task waits in the queue. */
  QUEUED,
  /** Start the task, which has a slot, and then do any pending work. */
  STARTING,
  /** Do the tracker's pending work, which may include starting this task. */
  WORK_PENDING,
  /** Report the task's ending, which says why it was not accepted, and do any pending work. */
  REJECTED
}
