/** The 0-1 knapsack problem by best-first branch and bound. */
@NullMarked
package io.concurrentpq.examples.knapsack;

import org.jspecify.annotations.NullMarked;
