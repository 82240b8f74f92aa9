package dev.sec2410.internal.peripherals.sdcard;

import static dev.sec2410.internal.peripherals.sdcard.Spill.PAGE;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Foreign;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What lies under a card's written pages: a file, or zeros. Chips share one through snapshots.
 *
 * <p>A card that writes through changes the file as it goes, until the image is {@linkplain #hold
 * held}. From then on {@link #read} gives the same for good, and the file changes only in {@link
 * #commit}, which keeps what it overwrites.
 */
public final class ImageFile {
  /** A larger file is known by its time of change, since reading it all would take too long. */
  private static final long MOST_CHECKSUMMED = 256 << 20;

  private final @Nullable Path path;
  private final boolean writable;
  private final long capacity;
  private final PageTree overwritten = new PageTree();

  /** Unlike a channel, it survives an interrupt. */
  private @Nullable RandomAccessFile file;

  private long length;
  private boolean held;
  private boolean superseded;
  private String stampWhenHeld = "";
  private String stamp = "";
  private @Nullable Object committed;

  ImageFile(CardSpec spec) {
    path = spec.image();
    writable = spec.writeThrough();
    capacity = spec.capacity();
  }

  /** The size of a file that can be a card's image. */
  public static long sizeOf(Path image) {
    try {
      if (!image.getFileSystem().equals(FileSystems.getDefault())) {
        throw new IOException("an SD card's image cannot be in an archive");
      }
      BasicFileAttributes attributes = Files.readAttributes(image, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        throw new IOException(attributes.isDirectory() ? "it is a folder" : "it is no plain file");
      }
      // Whole blocks are a card's, whatever firmware has stored in the first.
      Optional<String> foreign =
          attributes.size() % CardSpec.BLOCK == 0 ? Optional.empty() : Foreign.explain(image);
      if (foreign.isPresent()) {
        throw new IOException("it " + foreign.get());
      }
      return attributes.size();
    } catch (IOException error) {
      throw HostErrors.of(image, "read", error);
    }
  }

  /** Opens it now, so that a file which cannot be used is refused before the run. */
  synchronized void check() {
    try {
      if (path != null) {
        open();
      }
    } catch (IOException error) {
      throw failure(writable ? "write" : "read", error);
    }
  }

  synchronized boolean takesWrites() {
    return writable && !held;
  }

  synchronized void hold() {
    if (!held) {
      held = true;
      stamp = currentStamp();
      stampWhenHeld = stamp;
    }
  }

  /** Refuses to go back to a state whose image is no longer there. */
  synchronized void requireUnchanged() {
    if (superseded || !stamp.equals(currentStamp())) {
      throw new IllegalArgumentException(
          path + ": the SD card's image has changed since the snapshot was taken");
    }
  }

  private String currentStamp() {
    return path == null
        ? ""
        : path.toFile().length() + " bytes, changed at " + path.toFile().lastModified();
  }

  /** Equal for equal contents, whatever the file is called. */
  synchronized String fingerprint() {
    if (capacity > MOST_CHECKSUMMED) {
      return stampWhenHeld;
    }
    CRC32C checksum = new CRC32C();
    byte[] bytes = new byte[PAGE];
    for (long page = 0; page * PAGE < capacity; page++) {
      read(page, bytes);
      checksum.update(bytes);
    }
    return "checksum " + Words.hex((int) checksum.getValue());
  }

  /** Reads a page as an entry of a {@link PageTree} has it. */
  void read(long page, @Nullable Object entry, byte[] into) {
    if (entry instanceof Spill.Page written) {
      Spill.read(written, into);
    } else if (entry == null) {
      read(page, into);
    } else {
      Arrays.fill(into, (byte) 0);
    }
  }

  synchronized void read(long page, byte[] into) {
    if (overwritten.entry(page) instanceof Spill.Page original) {
      Spill.read(original, into);
    } else {
      readFile(page, into);
    }
  }

  private void readFile(long page, byte[] into) {
    int present = 0;
    try {
      if (path != null && page * PAGE < capacity) {
        RandomAccessFile opened = open();
        present = (int) Math.max(Math.min(length - page * PAGE, PAGE), 0);
        opened.seek(page * PAGE);
        opened.readFully(into, 0, present);
      }
    } catch (EOFException error) {
      throw failure("read", new IOException("it has become shorter", error));
    } catch (IOException error) {
      throw failure("read", error);
    }
    Arrays.fill(into, present, PAGE, (byte) 0);
  }

  synchronized void write(long page, byte[] bytes, int from, int to) {
    try {
      RandomAccessFile opened = open();
      opened.seek(page * PAGE + from);
      opened.write(bytes, from, to - from);
      length = Math.max(length, page * PAGE + to);
    } catch (IOException error) {
      throw failure("write", error);
    }
  }

  /** Clears whole pages, and leaves a sparse file sparse. */
  synchronized void erase(long first, long end) {
    try {
      RandomAccessFile opened = open();
      if (end * PAGE >= length) {
        opened.setLength(Math.min(first * PAGE, length));
        opened.setLength(length);
        return;
      }
    } catch (IOException error) {
      throw failure("write", error);
    }
    replace(first, end, PageTree.ERASED, false);
  }

  /**
   * Makes the file equal to a version of the card, if that writes through.
   *
   * @param last whether snapshots may lose their image by it
   */
  synchronized void commit(@Nullable Object version, boolean last) {
    if (writable && held && version != committed) {
      PageTree.differences(
          committed, version, (first, pages, entry) -> replace(first, first + pages, entry, !last));
      committed = version;
      stamp = currentStamp();
    }
  }

  private void replace(long first, long end, @Nullable Object entry, boolean keepsOld) {
    byte[] old = new byte[PAGE];
    byte[] wanted = new byte[PAGE];
    for (long page = first; page < end && page * PAGE < capacity; page++) {
      readFile(page, old);
      read(page, entry, wanted);
      int from = Arrays.mismatch(old, wanted);
      if (from < 0) {
        continue;
      }
      if (keepsOld && overwritten.entry(page) == null) {
        overwritten.put(page, old, 0, PAGE);
      }
      superseded |= held && !keepsOld;
      int to = PAGE;
      while (old[to - 1] == wanted[to - 1]) {
        to--;
      }
      write(page, wanted, from, to);
    }
  }

  private RandomAccessFile open() throws IOException {
    if (file == null) {
      Path name = Objects.requireNonNull(path);
      if (!Files.exists(name)) {
        throw new NoSuchFileException(name.toString());
      }
      file = new RandomAccessFile(name.toFile(), writable ? "rw" : "r");
      length = Math.min(file.length(), capacity);
    }
    return file;
  }

  /** Lets go of the file, until it is next needed. */
  synchronized void close() {
    RandomAccessFile opened = file;
    file = null;
    try {
      if (opened != null) {
        opened.close();
      }
    } catch (IOException error) {
      throw failure("close", error);
    }
  }

  private UncheckedIOException failure(String verb, IOException error) {
    return HostErrors.of(String.valueOf(path), verb, error);
  }
}
