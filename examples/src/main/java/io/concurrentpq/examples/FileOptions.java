package io.concurrentpq.examples;

import io.concurrentpq.examples.io.DecimalSign;
import io.concurrentpq.examples.io.Dialect;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that reads a text file. */
final class FileOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = EncodingName.class,
      description =
          "The encoding of a file without a byte-order mark, such as windows-1252 or Shift_JIS"
              + " (default: UTF-8, UTF-16 or UTF-32, by the content).")
  private @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "SIGN",
      converter = SignName.class,
      description =
          "The file's decimal sign, point or comma; the other may group thousands"
              + " (default: by the content).")
  private @Nullable DecimalSign decimalSign;

  Dialect dialect() {
    return new Dialect(encoding, decimalSign);
  }

  static final class EncodingName implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "unknown encoding '" + name + "'; give a name such as windows-1252, Shift_JIS or GBK");
      }
    }
  }

  static final class SignName implements ITypeConverter<DecimalSign> {
    @Override
    public DecimalSign convert(String name) {
      try {
        return DecimalSign.named(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }
}
