package dev.sec2410.internal.soc;

import dev.sec2410.internal.soc.text.Texts;
import dev.sec2410.internal.soc.text.Yaml;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a host file of bounded size. */
public final class InputFiles {
  private InputFiles() {}

  /** Text that is pasted from a web page has no-break spaces, which YAML would not indent by. */
  public static String readYaml(Path file) {
    return Texts.decode(read(file, Yaml.MOST_MIB)).replace('\u00A0', ' ');
  }

  public static byte[] read(Path file, int mostMib) {
    try (InputStream stream = Files.newInputStream(file)) {
      return read(file, stream, mostMib);
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }

  /** Reads a stream that goes by a file's name. */
  public static byte[] read(Path file, InputStream stream, int mostMib) {
    try {
      byte[] bytes = stream.readNBytes((mostMib << 20) + 1);
      if (bytes.length > mostMib << 20) {
        throw new IllegalArgumentException(
            file + ": it is larger than the limit of " + mostMib + " MiB");
      }
      return bytes;
    } catch (IOException error) {
      throw OutputFiles.failure(file, "read", error);
    }
  }
}
