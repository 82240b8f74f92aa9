package dev.sec2410.internal.soc;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A host file that is written bit by bit, under another name until it is whole. A pipe or a device
 * gets the bytes as they come.
 */
final class OutputFile {
  private static final Pattern DESCRIPTOR =
      Pattern.compile("/dev/std(out|err)|/(dev|proc/[^/]+)/fd/[0-9]+");

  private final Path name;
  private final Path target;
  private final @Nullable Path draft;

  /** Unlike a channel it survives an interrupt, and a test that times out needs its trace most. */
  private final FileOutputStream stream;

  /** The draft behind the stream, which can leave holes. */
  private final @Nullable RandomAccessFile seekable;

  private @Nullable IOException failure;
  private boolean closed;
  private long hole;

  /**
   * Starts one.
   *
   * @throws UncheckedIOException if it cannot be written
   */
  OutputFile(Path file) {
    this(file, false);
  }

  /** Starts one that, if it is secret, only its owner can read. */
  OutputFile(Path file, boolean secret) {
    name = file;
    try {
      if (Files.isDirectory(file)) {
        throw new IOException("it is a folder");
      } else if (isStream(file)) {
        target = file;
        draft = null;
        seekable = null;
        stream = new FileOutputStream(file.toFile(), true);
      } else {
        target = Files.exists(file) ? file.toRealPath() : file;
        // Not createTempFile, whose owner-only permissions the result would keep.
        draft = target.resolveSibling(".sec2410-" + UUID.randomUUID() + ".tmp");
        FileAttribute<?>[] permissions = secret ? ownerOnly(target) : permissionsOf(target);
        seekable = create(draft, permissions);
        stream = new FileOutputStream(seekable.getFD());
      }
    } catch (IOException error) {
      throw OutputFiles.failure(file, "write", error);
    }
  }

  /** A JVM that is told to end, as by Ctrl-C, leaves no draft behind. */
  private static RandomAccessFile create(Path draft, FileAttribute<?>[] permissions)
      throws IOException {
    draft.toFile().deleteOnExit();
    Files.createFile(draft, permissions);
    try {
      draft.getFileSystem().provider().checkAccess(draft, AccessMode.WRITE);
      return new RandomAccessFile(draft.toFile(), "rw");
    } catch (IOException readOnly) {
      Files.deleteIfExists(draft);
      throw readOnly;
    }
  }

  /**
   * A pipe, a device, or an open descriptor, behind which may be a log that must not be replaced.
   */
  private static boolean isStream(Path file) {
    String path = file.toAbsolutePath().normalize().toString();
    return DESCRIPTOR.matcher(path).matches() || (Files.exists(file) && !Files.isRegularFile(file));
  }

  /** An image that holds keys stays as private as the file that it replaces. */
  private static FileAttribute<?>[] permissionsOf(Path file) throws IOException {
    if (!Files.exists(file)
        || Files.getFileAttributeView(file, PosixFileAttributeView.class) == null) {
      return new FileAttribute<?>[0];
    }
    return new FileAttribute<?>[] {
      PosixFilePermissions.asFileAttribute(Files.getPosixFilePermissions(file))
    };
  }

  private static FileAttribute<?>[] ownerOnly(Path file) {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return new FileAttribute<?>[0];
    }
    return new FileAttribute<?>[] {
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
    };
  }

  /** Whether both would end as one file, whichever links they were named through. */
  boolean collidesWith(OutputFile other) {
    try {
      return draft != null
          && other.draft != null
          && draft
              .toRealPath()
              .resolveSibling(target.getFileName())
              .equals(other.draft.toRealPath().resolveSibling(other.target.getFileName()));
    } catch (IOException error) {
      throw OutputFiles.failure(name, "write", error);
    }
  }

  /** Adds bytes. A failure waits for {@link #check} or {@link #finish}. */
  void write(byte[] bytes, int length) {
    try {
      if (failure == null && !closed) {
        if (hole != 0 && seekable != null) {
          seekable.seek(seekable.getFilePointer() + hole);
          hole = 0;
        }
        stream.write(bytes, 0, length);
      }
    } catch (IOException error) {
      failure = error;
    }
  }

  /** Leaves a hole, which later bytes must follow. Returns false where there can be none. */
  boolean skip(int length) {
    hole += draft == null ? 0 : length;
    return draft != null;
  }

  /** Throws if a write has failed. */
  void check() {
    if (failure != null) {
      throw OutputFiles.failure(name, "write", failure);
    }
  }

  /** Throws unless all its bytes are stored, so that it lacks only its name. */
  void sync() {
    check();
    try {
      if (draft != null) {
        stream.getFD().sync();
      }
    } catch (IOException error) {
      throw OutputFiles.failure(name, "write", error);
    }
  }

  /** Gives it its name, or throws and leaves an older file as it was. */
  void finish() {
    if (closed) {
      return;
    }
    try {
      sync();
      if (draft != null) {
        stream.close();
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException error) {
      throw OutputFiles.failure(name, "write", error);
    } finally {
      abandon();
    }
  }

  /** Leaves an older file as it was. */
  void abandon() {
    closed = true;
    try {
      stream.close();
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException error) {
      throw OutputFiles.failure(name, "write", error);
    }
  }
}
