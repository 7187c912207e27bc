package io.concurrentpq.benchmarks.jobs;

import io.concurrentpq.benchmarks.KeyStream;

/** What an application queues: an object of its own, with a key and a field that work changes. */
final class Job implements Comparable<Job> {
  long key;
  int runs;

  Job(long key) {
    this.key = key;
  }

  long key() {
    return key;
  }

  /** Does the job's work, and gives it its next key. */
  Job run(KeyStream keys) {
    runs++;
    key = keys.after(key);
    return this;
  }

  @Override
  public int compareTo(Job other) {
    return Long.compare(key, other.key);
  }
}
