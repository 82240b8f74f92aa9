package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;

import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.soc.OutputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Optional;

/** What the ROM would read of a flash or a card: its start, and its firmware region. */
public final class Medium {
  private final long size;
  private final byte[] start;

  /** As much as there is of it. */
  private final byte[] region;

  private Medium(long size, byte[] start, byte[] region) {
    this.size = size;
    this.start = start;
    this.region = region;
  }

  /** Keeps the array. */
  public static Medium of(byte[] bytes) {
    byte[] region =
        regionOf(bytes, bytes.length)
            .map(
                at ->
                    Arrays.copyOfRange(
                        bytes, (int) at.start(), (int) Math.min(at.end(), bytes.length)))
            .orElse(new byte[0]);
    return new Medium(bytes.length, bytes, region);
  }

  /** Reads the region, and no more of the start than the flash would hold. */
  public static Medium read(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        throw new IOException(attributes.isDirectory() ? "it is a folder" : "it is no plain file");
      }
      try (SeekableByteChannel channel = Files.newByteChannel(file)) {
        InputStream in = Channels.newInputStream(channel);
        byte[] start = in.readNBytes(SPI_FLASH.size());
        long size = channel.size();
        Optional<Descriptor.Region> region = regionOf(start, size);
        if (region.isEmpty()) {
          return new Medium(size, start, new byte[0]);
        }
        channel.position(region.get().start());
        return new Medium(size, start, in.readNBytes((int) region.get().blocks() * Block.SIZE));
      }
    } catch (IOException error) {
      ImageException refusal =
          new ImageException(String.valueOf(OutputFiles.failure(file, "read", error).getMessage()));
      refusal.initCause(error);
      throw refusal;
    }
  }

  /** Whether a file can be read, and starts with the String ID. */
  public static boolean isPacked(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Descriptor.begins(in.readNBytes(Block.SIZE));
    } catch (IOException error) {
      return false;
    }
  }

  private static Optional<Descriptor.Region> regionOf(byte[] start, long size) {
    return start.length >= Block.SIZE && Descriptor.begins(start)
        ? new Descriptor(start).firmware().filter(at -> at.isAllowed() && at.start() < size)
        : Optional.empty();
  }

  /** A copy of the start, if that holds the region. */
  public byte[] bytes() {
    if (regionOf(start, size).filter(at -> at.start() + region.length > start.length).isPresent()) {
      throw new IllegalStateException(
          "the firmware region lies beyond the medium's first 4 MiB, so it can only be inspected");
    }
    return start.clone();
  }

  public boolean isSecure() {
    return region.length >= Block.SIZE
        && new Header(region).hasMagic()
        && new Header(region).isSecure();
  }

  public boolean isPlain() {
    return start.length >= Vectors.SIZE && Vectors.at(start, 0).hasStack();
  }

  boolean fitsTheFlash() {
    return size <= SPI_FLASH.size();
  }

  long size() {
    return size;
  }

  byte[] start() {
    return start;
  }

  byte[] region() {
    return region;
  }
}
