package dev.sec2410.junit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds a test's files: from the working directory, and then from the root of the class path. */
final class Inputs {
  private final ClassLoader loader;

  Inputs(ClassLoader loader) {
    this.loader = loader;
  }

  boolean has(String name) {
    return Files.exists(Path.of(name)) || resource(name) != null;
  }

  private @Nullable URL resource(String name) {
    return loader.getResource(name.startsWith("/") ? name.substring(1) : name);
  }

  /** Hands a file to a reader. One in a jar is open only until the reader returns. */
  void read(String name, Consumer<Path> reader) {
    if (Files.exists(Path.of(name))) {
      reader.accept(Path.of(name));
      return;
    }
    URL resource = resource(name);
    if (resource == null) {
      throw new Missing(name);
    }
    try {
      if (resource.openConnection() instanceof JarURLConnection entry) {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(entry.getJarFileURL().toURI()))) {
          reader.accept(jar.getPath(entry.getEntryName()));
        }
      } else {
        reader.accept(Path.of(resource.toURI()));
      }
    } catch (IOException error) {
      throw new UncheckedIOException("cannot read " + resource, error);
    } catch (URISyntaxException error) {
      throw new IllegalArgumentException("cannot read " + resource, error);
    }
  }

  /** A file that is in neither place. */
  static final class Missing extends IllegalArgumentException {
    private Missing(String name) {
      super(
          String.format(
              Locale.ROOT,
              "there is no %s, and no %s on the class path",
              Path.of(name).toAbsolutePath().normalize(),
              name));
    }
  }
}
