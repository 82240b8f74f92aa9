package dev.sec2410.internal.core.image;

import dev.sec2410.internal.core.image.Allowance.Limit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Gets an image's bytes from the host, without blocking on a pipe or filling the heap. */
final class ImageFile {
  /** A larger read would be staged in as much memory outside the heap. */
  private static final int CHUNK = 1 << 16;

  private ImageFile() {}

  static byte[] read(Path file, Allowance allowance) {
    String name = file.toString();
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        throw new ImageException(name, "is a folder; name the image file in it");
      }
      if (!attributes.isRegularFile()) {
        throw new ImageException(name, "is a device, pipe or socket; save the image to a file");
      }
      checkSize(name, attributes.size(), allowance);
      try (InputStream in = Files.newInputStream(file)) {
        return readExactly(in, (int) attributes.size());
      }
    } catch (IOException e) {
      ImageException refusal = new ImageException(name, explain(e));
      refusal.initCause(e);
      throw refusal;
    }
  }

  private static byte[] readExactly(InputStream in, int size) throws IOException {
    byte[] content = new byte[size];
    int filled = 0;
    for (int last = 1; last > 0; filled += last) {
      last = in.readNBytes(content, filled, Math.min(CHUNK, size - filled));
    }
    if (filled < size || in.read() >= 0) {
      throw new IOException("it is still being written");
    }
    return content;
  }

  static void checkSize(String name, long size, Allowance allowance) {
    if (size == 0) {
      throw new ImageException(name, "is empty");
    }
    allowance.spend(Limit.FILE_BYTES, size, name, () -> "is too large: " + Phrases.bytes(size));
  }

  private static String explain(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "cannot be read: permission denied";
    }
    String reason =
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
    return reason == null ? "cannot be read" : "cannot be read: " + reason;
  }
}
