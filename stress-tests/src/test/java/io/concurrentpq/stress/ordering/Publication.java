package io.concurrentpq.stress.ordering;

import io.concurrentpq.Entry;

/** An object written with plain stores, and what a racing reader saw of it. */
final class Publication {

  private int content;

  static Publication written() {
    Publication publication = new Publication();
    publication.content = 42;
    return publication;
  }

  /** Returns -1 if the reader found nothing. */
  static int read(Publication publication) {
    return publication == null ? -1 : publication.content;
  }

  static int read(Entry<Publication> entry) {
    return read(entry == null ? null : entry.value());
  }
}
