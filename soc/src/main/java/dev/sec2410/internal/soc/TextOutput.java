package dev.sec2410.internal.soc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.nio.file.Path;

/**
 * Text that streams to an {@link OutputFile} from within a run: it allocates nothing for ASCII, and
 * holds a failure back until it is asked.
 */
public final class TextOutput {
  private static final int BUFFER_BYTES = 1 << 16;

  private final OutputFile file;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int length;

  /**
   * Starts a file.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  public TextOutput(Path path) {
    file = new OutputFile(path);
  }

  /** Adds an ASCII character. */
  public TextOutput put(char ascii) {
    makeRoom(1);
    buffer[length++] = (byte) ascii;
    return this;
  }

  public TextOutput put(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return put(text.substring(i).getBytes(UTF_8));
      }
      put(text.charAt(i));
    }
    return this;
  }

  public TextOutput put(byte[] bytes) {
    return put(bytes, 0, bytes.length);
  }

  public TextOutput put(byte[] bytes, int offset, int count) {
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, BUFFER_BYTES);
      makeRoom(part);
      System.arraycopy(bytes, offset + done, buffer, length, part);
      length += part;
      done += part;
    }
    return this;
  }

  /** Adds a number that is not negative, after spaces that bring it to a width. */
  public TextOutput decimal(long value, int width) {
    int digits = 1;
    for (long rest = value; rest >= 10; rest /= 10) {
      digits++;
    }
    for (int i = digits; i < width; i++) {
      put(' ');
    }
    makeRoom(digits);
    length += digits;
    long rest = value;
    for (int i = 1; i <= digits; i++, rest /= 10) {
      buffer[length - i] = (byte) ('0' + rest % 10);
    }
    return this;
  }

  /** Adds the lowest digits of a number, without a prefix. */
  public TextOutput hex(int value, int digits) {
    for (int digit = digits - 1; digit >= 0; digit--) {
      put("0123456789ABCDEF".charAt((value >>> (4 * digit)) & 0xF));
    }
    return this;
  }

  /** A view of it, which need not be closed. */
  public OutputStream asStream() {
    return new OutputStream() {
      @Override
      public void write(int value) {
        put((char) value);
      }

      @Override
      public void write(byte[] bytes, int offset, int count) {
        put(bytes, offset, count);
      }
    };
  }

  private void makeRoom(int bytes) {
    if (length + bytes > BUFFER_BYTES) {
      file.write(buffer, length);
      length = 0;
    }
  }

  /** Throws if a write has failed. */
  public void check() {
    file.check();
  }

  /** Gives the file its name, or throws and leaves an older one as it was. */
  public void finish() {
    makeRoom(BUFFER_BYTES);
    file.finish();
  }

  /** Leaves an older file as it was. */
  public void abandon() {
    file.abandon();
  }
}
