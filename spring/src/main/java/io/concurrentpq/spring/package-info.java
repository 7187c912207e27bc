/** Spring's task executor and task scheduler, with priorities. */
@NullMarked
package io.concurrentpq.spring;

import org.jspecify.annotations.NullMarked;
