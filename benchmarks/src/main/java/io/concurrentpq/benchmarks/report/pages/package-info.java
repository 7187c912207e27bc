/** What each page of the report measures, and how it shows it. */
@NullMarked
package io.concurrentpq.benchmarks.report.pages;

import org.jspecify.annotations.NullMarked;
