package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * One call of the JDK pool's {@code execute}, which has no argument for a priority. That goes round
 * it, on the thread. An object that carried it through would be hidden by the agents that wrap
 * tasks there, and be shown to hooks.
 */
public final class Submission {
  private static final ThreadLocal<@Nullable Submission> CURRENT = new ThreadLocal<>();

  private final @Nullable Submission outer = CURRENT.get();
  private final ReadyTasks tasks;
  private final long priority;
  private final Runnable entry;
  private final ReadyTasks.@Nullable Place place;
  private final boolean replacing;

  /** These two are the entry, or an agent's wrapper round it. */
  private @Nullable Runnable offered;

  private @Nullable Runnable refused;
  private boolean deniedThread;

  private Submission(
      ReadyTasks tasks,
      long priority,
      Runnable entry,
      ReadyTasks.@Nullable Place place,
      boolean replacing) {
    this.tasks = tasks;
    this.priority = priority;
    this.entry = entry;
    this.place = place;
    this.replacing = replacing;
  }

  /** Runs the initialiser now. It would fail for good if a call on a full stack were first. */
  static void load() {}

  static Submission open(
      ReadyTasks tasks,
      long priority,
      Runnable entry,
      ReadyTasks.@Nullable Place place,
      boolean replacing) {
    Submission submission = new Submission(tasks, priority, entry, place, replacing);
    CURRENT.set(submission);
    return submission;
  }

  static @Nullable Submission inProgress(ReadyTasks tasks) {
    Submission current = CURRENT.get();
    return current != null && current.tasks == tasks ? current : null;
  }

  /** Is the JDK pool's handler. The user's policy runs once the call is over. */
  public static void refuse(Runnable entry, ThreadPoolExecutor pool) {
    requireNonNull(CURRENT.get()).refused = entry;
  }

  /** Returns true if the pool is paused, and wants a thread that would start with a new task. */
  public static boolean deniesThread(ReadyTasks tasks) {
    Submission current = tasks.isPaused() ? inProgress(tasks) : null;
    if (current == null || current.offered != null) {
      return false;
    }
    current.deniedThread = true;
    return true;
  }

  public Runnable entry() {
    return entry;
  }

  public void close() {
    CURRENT.set(outer);
  }

  public boolean wasDeniedThread() {
    return deniedThread;
  }

  /** Returns null if the task was accepted. */
  public @Nullable Runnable refusedEntry() {
    return refused;
  }

  boolean offer(Runnable given) {
    offered = given;
    if (tasks.offer(priority, given, place, replacing)) {
      return true;
    } else if (tasks.isPaused()) {
      // Told that the queue is full, the pool would start a thread with this task.
      refused = given;
    }
    return refused != null;
  }

  boolean hasOffered(@Nullable Object task) {
    return task != null && task == offered;
  }

  boolean withdraw() {
    return refused == null && tasks.remove(requireNonNull(offered), true);
  }
}
