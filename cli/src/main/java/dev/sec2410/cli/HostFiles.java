package dev.sec2410.cli;

import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.OutputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The files that options name. It keeps an output from replacing an input. */
final class HostFiles {
  private static final int LARGEST_INPUT_MIB = 64;

  private final List<Path> inputs = new ArrayList<>();
  private final Set<Path> outputs = new HashSet<>();

  /** A file's name without its extension. */
  static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  Path input(Path file) {
    inputs.add(file);
    return file;
  }

  /** Reads a whole file, or the whole of standard input for the name {@code -}. */
  byte[] read(Path file, InputStream standardInput) {
    return read(file, standardInput, LARGEST_INPUT_MIB);
  }

  byte[] read(Path file, InputStream standardInput, int mostMib) {
    return file.toString().equals("-")
        ? InputFiles.read(file, standardInput, mostMib)
        : InputFiles.read(input(file), mostMib);
  }

  /** Checks an output before the run, so that a mistake costs no time. Name the inputs first. */
  Path output(Path file) {
    claim(file);
    try {
      for (Path input : inputs) {
        if (Files.isRegularFile(file) && Files.exists(input) && Files.isSameFile(file, input)) {
          throw new IllegalArgumentException(
              file + ": it is an input of this run, and would be overwritten");
        }
      }
    } catch (IOException error) {
      throw OutputFiles.failure(file, "write", error);
    }
    return file;
  }

  private Path claim(Path file) {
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
    return file;
  }

  /**
   * As {@link #output}, for a memory's image. That may replace the raw file that it was loaded
   * from.
   *
   * @param contents what the memory holds before the run
   */
  Path savedImage(Path file, byte[] contents) {
    return Files.isRegularFile(file) && isStartOf(contents, file) ? claim(file) : output(file);
  }

  private static boolean isStartOf(byte[] contents, Path file) {
    try (InputStream stream = Files.newInputStream(file)) {
      byte[] start = stream.readNBytes(contents.length + 1);
      return start.length > 0
          && start.length <= contents.length
          && Arrays.equals(start, Arrays.copyOf(contents, start.length));
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }
}
