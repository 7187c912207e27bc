package io.concurrentpq.examples.io;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the user has said about how a file is written. Null leaves it to the content. */
public record Dialect(@Nullable Charset encoding, @Nullable DecimalSign decimalSign) {
  public static final Dialect UNSTATED = new Dialect(null, null);

  /** Ends the message about a number that has two readings. */
  public static final String ASK_FOR_SIGN = "pass --decimal point or --decimal comma";
}
