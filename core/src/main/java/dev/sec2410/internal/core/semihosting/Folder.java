package dev.sec2410.internal.core.semihosting;

import static dev.sec2410.internal.core.semihosting.CallFailure.quote;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** Confines the firmware's file names to the regular files under the folder that the user named. */
final class Folder {
  private final @Nullable Path root;

  Folder(@Nullable Path root) {
    this.root = root;
  }

  /**
   * The path of a regular file, or of a missing one in a folder that exists. No symbolic link below
   * the root is followed, so nothing outside is even looked at.
   */
  Path resolve(String name) throws CallFailure, IOException {
    if (root == null) {
      throw new CallFailure(
          Errno.EACCES,
          Problems.NO_FOLDER,
          "no folder was named for host files, so " + quote(name) + " is out of reach.");
    }
    if (!Files.isDirectory(root)) {
      throw new CallFailure(
          Errno.ENOENT, Problems.NO_FOLDER, root + ", named for host files, is not a folder.");
    }
    Path relative = relative(name);
    Path path = root;
    for (int i = 0; i < relative.getNameCount(); i++) {
      path = path.resolve(relative.getName(i));
      checkStep(name, path, i == relative.getNameCount() - 1);
    }
    return path;
  }

  /** Whether two names that {@link #resolve} has accepted are spellings of one. */
  static boolean sameName(String one, String other) {
    return Path.of(one).normalize().equals(Path.of(other).normalize());
  }

  private static Path relative(String name) throws CallFailure {
    if (name.isEmpty()) {
      throw new CallFailure(Errno.ENOENT);
    }
    Path path;
    try {
      path = Path.of(name).normalize();
    } catch (InvalidPathException error) {
      throw refused(name, "is not a name that the host allows.");
    }
    if (path.getRoot() != null) {
      throw refused(name, "is an absolute path.\nGive it relative to the folder for host files.");
    }
    if (path.startsWith("..")) {
      throw refused(name, "leaves the folder for host files.");
    }
    return path;
  }

  private static void checkStep(String name, Path path, boolean last)
      throws CallFailure, IOException {
    BasicFileAttributes found;
    try {
      found = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
    } catch (NoSuchFileException missing) {
      if (last) {
        return;
      }
      throw missing;
    }
    if (found.isSymbolicLink()) {
      throw refused(name, "goes through a symbolic link.");
    }
    if (found.isOther()) {
      throw refused(name, "is not a regular file.");
    }
    if (found.isDirectory() == last) {
      throw new CallFailure(last ? Errno.EISDIR : Errno.ENOTDIR);
    }
  }

  private static CallFailure refused(String name, String reason) {
    return new CallFailure(Errno.EACCES, Problems.PATH_REFUSED, quote(name) + " " + reason);
  }
}
