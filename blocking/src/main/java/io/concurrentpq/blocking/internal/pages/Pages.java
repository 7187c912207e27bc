package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Scans;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All pages by their keys. The shared lock guards it, and a page's stripe must be locked too. */
final class Pages {
  private final Partition<Page> byKey = new KeyedPartition<>();

  boolean isEmpty() {
    return byKey.size() == 0;
  }

  @Nullable Page first() {
    return isEmpty() ? null : byKey.valueAt(byKey.first());
  }

  /** Returns a page of the stripe that has room for a timer, and is ranked early enough. */
  Page pageFor(Stripe stripe, long time, long now) {
    int kind = Stripe.classOf(time - now);
    Page page = stripe.openPage(kind);
    if (page == null || !page.makeRoom()) {
      page = new Page(stripe, kind, page == null ? Page.MIN_LENGTH : Page.MAX_LENGTH);
      // If all delays are equal, the first timer is the earliest. With its time as the key, no
      // timer has to move to a second page.
      byKey.add(time, page, page);
      stripe.open(page);
    } else if (time < page.key()) {
      byKey.replace(page, now + Stripe.shortestLike(time - now), page);
    }
    return page;
  }

  /**
   * Raises a page's key, so no worker needs to be woken. If the key is unchanged, the page keeps
   * its position among equal keys.
   */
  void postpone(Page page, long key) {
    if (key != page.key()) {
      byKey.replace(page, key, page);
    }
  }

  void remove(Page page) {
    byKey.removeAt(byKey.positionOf(page));
  }

  void copyTimersTo(List<Runnable> entries) {
    Object[] pages = new Object[byKey.size()];
    Scans.copyValues(byKey, pages, 0);
    for (Object page : pages) {
      ((Page) page).copyTo(entries);
    }
  }
}
