package dev.sec2410.internal.core.unicorn;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Loads the Unicorn library that the binding's jar holds for this platform, once a process. */
final class NativeLibrary {
  private static final @Nullable String FAILURE = tryToLoad();

  private NativeLibrary() {}

  static void require() {
    if (FAILURE != null) {
      throw new IllegalStateException("Unicorn cannot be loaded: " + FAILURE);
    }
  }

  private static @Nullable String tryToLoad() {
    try {
      load();
      return null;
    } catch (IOException | LinkageError failure) {
      return String.valueOf(failure.getMessage());
    }
  }

  private static void load() throws IOException {
    String system = System.getProperty("os.name");
    String processor = System.getProperty("os.arch");
    String folder =
        switch (system + " " + processor) {
          case "Linux amd64" -> "linux_64";
          case "Linux aarch64" -> "linux_arm64";
          case "Mac OS X x86_64" -> "osx_64";
          case "Mac OS X aarch64" -> "osx_arm64";
          // The binding's Windows library is too old: it cannot discard translated code.
          default ->
              throw new IOException("it has no usable build for " + system + " on " + processor);
        };
    String name = System.mapLibraryName("unicorn");
    try (InputStream library =
        NativeLibrary.class.getResourceAsStream("/natives/" + folder + "/" + name)) {
      if (library == null) {
        throw new IOException("unidbg-unicorn2 is not on the class path");
      }
      Path privateFolder = Files.createTempDirectory("sec2410-");
      Path copy = privateFolder.resolve(name);
      try {
        Files.copy(library, copy);
        System.load(copy.toAbsolutePath().toString());
      } finally {
        Files.deleteIfExists(copy);
        Files.delete(privateFolder);
      }
    }
  }
}
