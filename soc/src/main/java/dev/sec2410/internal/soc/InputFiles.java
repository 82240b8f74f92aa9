package dev.sec2410.internal.soc;

import dev.sec2410.internal.soc.text.Texts;
import dev.sec2410.internal.soc.text.Yaml;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Reads a host file of bounded size. */
public final class InputFiles {
  static final String TOO_MUCH_FOR_THE_HEAP =
      "it does not fit in what is left of Java's heap; make it smaller, or the heap larger, as with"
          + " -Xmx2g, which the command takes in SEC2410_JAVA_OPTS";

  private InputFiles() {}

  /** Text that is pasted from a web page has no-break spaces, which YAML would not indent by. */
  public static String readYaml(Path file) {
    return Texts.decode(read(file, Yaml.MOST_MIB)).replace('\u00A0', ' ');
  }

  public static byte[] read(Path file, int mostMib) {
    requireSize(file, mostMib);
    try (InputStream stream = Files.newInputStream(file)) {
      return read(file, stream, mostMib);
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }

  /** Refuses a file by its size alone, and else returns that. A pipe has none. */
  static long requireSize(Path file, int mostMib) {
    try {
      long size = Files.size(file);
      if (size > (long) mostMib << 20) {
        throw tooLarge(file, mostMib);
      }
      return size;
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }

  private static IllegalArgumentException tooLarge(Path file, int mostMib) {
    return new IllegalArgumentException(
        file + ": it is larger than the limit of " + mostMib + " MiB");
  }

  /** Blames a file if what is made of it, which is then dropped, does not fit in the heap. */
  public static <T> T withinHeap(Path file, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (OutOfMemoryError full) {
      throw new IllegalArgumentException(file + ": " + TOO_MUCH_FOR_THE_HEAP, full);
    }
  }

  /** Reads a stream that goes by a file's name. */
  public static byte[] read(Path file, InputStream stream, int mostMib) {
    try {
      byte[] bytes = stream.readNBytes((mostMib << 20) + 1);
      if (bytes.length > mostMib << 20) {
        throw tooLarge(file, mostMib);
      }
      return bytes;
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }
}
