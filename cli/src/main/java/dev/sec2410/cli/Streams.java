package dev.sec2410.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;

/** The standard streams, so that tests can give their own. */
record Streams(InputStream in, OutputStream out, PrintWriter err) {
  /** Prints a command's result on standard output. */
  void print(String text, String what) {
    try {
      out.write(text.getBytes(UTF_8));
      out.flush();
    } catch (IOException error) {
      throw new UncheckedIOException("cannot write " + what + ": " + error.getMessage(), error);
    }
  }

  /** Prints a result that the user has asked for on standard error. */
  void printOnError(String text, String what) {
    if (err.append(text).checkError()) {
      throw new UncheckedIOException(
          "cannot write " + what + " to standard error", new IOException("a write has failed"));
    }
  }
}
