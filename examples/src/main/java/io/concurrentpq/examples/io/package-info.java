/** Reading text files as people save them. */
@NullMarked
package io.concurrentpq.examples.io;

import org.jspecify.annotations.NullMarked;
