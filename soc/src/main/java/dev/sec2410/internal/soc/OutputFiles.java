package dev.sec2410.internal.soc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes a host file whole or not at all. */
public final class OutputFiles {
  private OutputFiles() {}

  public static void write(Path file, byte[] bytes) {
    OutputFile output = new OutputFile(file);
    output.write(bytes, bytes.length);
    output.finish();
  }

  /** Writes text in UTF-8, of which only one piece at a time need be in memory. */
  public static void write(Path file, Stream<String> pieces) {
    stream(file, output -> pieces.forEachOrdered(piece -> output.put(piece).check()));
  }

  /** Writes what may be too large to be in memory as a whole. */
  public static void stream(Path file, Consumer<TextOutput> writer) {
    TextOutput output = new TextOutput(file);
    try {
      writer.accept(output);
      output.finish();
    } finally {
      output.abandon();
    }
  }

  /**
   * Writes two files, of which only its owner can read the second. Neither gets its name until both
   * are stored.
   */
  public static void writeWithSecret(Path file, byte[] bytes, Path secretFile, byte[] secret) {
    OutputFile first = new OutputFile(file);
    try {
      OutputFile second = new OutputFile(secretFile, true);
      try {
        if (first.collidesWith(second)) {
          throw new IllegalArgumentException(secretFile + ": it is the same file as " + file);
        }
        first.write(bytes, bytes.length);
        first.sync();
        second.write(secret, secret.length);
        second.finish();
        first.finish();
      } finally {
        second.abandon();
      }
    } finally {
      first.abandon();
    }
  }

  /** Names the file and the cause. */
  public static UncheckedIOException failure(Path file, String verb, IOException error) {
    String cause =
        error instanceof FileSystemException known ? known.getReason() : error.getMessage();
    if (error instanceof NoSuchFileException) {
      cause = verb.equals("write") ? "there is no such folder" : "there is no such file";
    } else if (error instanceof AccessDeniedException) {
      cause = "permission denied";
    }
    return new UncheckedIOException(file + ": cannot " + verb + " it: " + cause, error);
  }
}
