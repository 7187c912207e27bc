/** What the JMH benchmarks share: their settings, their keys and their stand-in for work. */
@NullMarked
package io.concurrentpq.benchmarks;

import org.jspecify.annotations.NullMarked;
