package dev.sec2410.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The files that options name. An output is written whole or not at all, and never over an input.
 */
final class HostFiles {
  private static final int LARGEST_INPUT = 64 << 20;

  private static final Pattern DESCRIPTOR =
      Pattern.compile("/dev/std(out|err)|/(dev|proc/[^/]+)/fd/[0-9]+");

  private final List<Path> inputs = new ArrayList<>();
  private final Set<Path> outputs = new HashSet<>();

  Path input(Path file) {
    inputs.add(file);
    return file;
  }

  /** Reads a whole file, or the whole of standard input for the name {@code -}. */
  byte[] read(Path file, InputStream standardInput) {
    try (InputStream stream =
        file.toString().equals("-") ? standardInput : Files.newInputStream(input(file))) {
      byte[] bytes = stream.readNBytes(LARGEST_INPUT + 1);
      if (bytes.length > LARGEST_INPUT) {
        throw new IllegalArgumentException(file + ": it is larger than the limit of 64 MiB");
      }
      return bytes;
    } catch (IOException error) {
      throw failure(file, "read", error);
    }
  }

  /** Checks an output before the run, so that a mistake costs no time. Name the inputs first. */
  Path output(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + ": it is a folder");
    }
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException(file + ": there is no folder " + file.getParent());
    }
    if (!outputs.add(file.toAbsolutePath().normalize())) {
      throw new IllegalArgumentException(file + ": two outputs have this name");
    }
    try {
      for (Path input : inputs) {
        if (Files.isRegularFile(file) && Files.isSameFile(file, input)) {
          throw new IllegalArgumentException(
              file + ": it is an input of this run, and would be overwritten");
        }
      }
    } catch (IOException error) {
      throw failure(file, "write", error);
    }
    return file;
  }

  static void write(Path file, byte[] bytes) {
    try {
      if (isStream(file)) {
        Files.write(file, bytes, StandardOpenOption.APPEND);
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, bytes);
      }
    } catch (IOException error) {
      throw failure(file, "write", error);
    }
  }

  /**
   * A pipe, a device, or an open descriptor, behind which may be a log that must not be replaced.
   */
  private static boolean isStream(Path file) {
    String name = file.toAbsolutePath().normalize().toString();
    return DESCRIPTOR.matcher(name).matches() || (Files.exists(file) && !Files.isRegularFile(file));
  }

  private static void replace(Path file, byte[] bytes) throws IOException {
    // Not createTempFile, whose owner-only permissions the result would keep.
    Path draft = file.resolveSibling(".sec2410-" + UUID.randomUUID() + ".tmp");
    try {
      Files.write(draft, bytes, StandardOpenOption.CREATE_NEW);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static UncheckedIOException failure(Path file, String verb, IOException error) {
    String cause =
        error instanceof FileSystemException known ? known.getReason() : error.getMessage();
    if (error instanceof NoSuchFileException) {
      cause = "there is no such file";
    } else if (error instanceof AccessDeniedException) {
      cause = "permission denied";
    }
    return new UncheckedIOException(file + ": cannot " + verb + " it: " + cause, error);
  }
}
