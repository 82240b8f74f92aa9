package dev.sec2410.internal.core.unicorn;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Loads the Unicorn library that the binding's jar holds for this platform, once a process. */
public final class NativeLibrary {
  /** A class of each of the binding's two jars. */
  private static final List<String> BINDING =
      List.of("com.github.unidbg.arm.backend.unicorn.Unicorn", "unicorn.UnicornException");

  private static final @Nullable String FAILURE = tryToLoad();

  private NativeLibrary() {}

  /** Why Unicorn cannot run here, if it cannot. */
  public static Optional<String> failure() {
    return Optional.ofNullable(FAILURE);
  }

  static void require() {
    if (FAILURE != null) {
      throw new IllegalStateException("Unicorn cannot be loaded: " + FAILURE);
    }
  }

  private static @Nullable String tryToLoad() {
    try {
      for (String name : BINDING) {
        Class.forName(name, false, NativeLibrary.class.getClassLoader());
      }
      load();
      return null;
    } catch (ClassNotFoundException missing) {
      return missing.getMessage() + " is not on the class path";
    } catch (FileSystemException failure) {
      return "it cannot be unpacked to " + failure.getMessage();
    } catch (IOException | LinkageError | IllegalCallerException failure) {
      // The last is from a JVM that denies native access.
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
        throw new IOException("unidbg-unicorn2 lacks " + folder + "/" + name);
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
