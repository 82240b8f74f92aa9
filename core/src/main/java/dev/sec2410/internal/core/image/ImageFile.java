package dev.sec2410.internal.core.image;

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
  static final int MAX_MIB = 64;
  static final int MAX_BYTES = MAX_MIB << 20;

  private ImageFile() {}

  static byte[] read(Path file) {
    String name = file.toString();
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        throw new ImageException(name, "is a folder; name the image file in it");
      }
      if (!attributes.isRegularFile()) {
        throw new ImageException(name, "is a device, pipe or socket; save the image to a file");
      }
      checkSize(name, attributes.size());
      try (InputStream in = Files.newInputStream(file)) {
        // The file may have changed since it was measured.
        byte[] content = in.readNBytes(MAX_BYTES + 1);
        checkSize(name, content.length);
        return content;
      }
    } catch (IOException e) {
      ImageException refusal = new ImageException(name, explain(e));
      refusal.initCause(e);
      throw refusal;
    }
  }

  static void checkSize(String name, long size) {
    if (size == 0) {
      throw new ImageException(name, "is empty");
    }
    if (size > MAX_BYTES) {
      throw new ImageException(
          name, "is too large: " + Phrases.bytes(size) + ", and the limit is " + MAX_MIB + " MiB");
    }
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
