package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Engine;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import java.util.function.IntFunction;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of images and snapshots in docs/limits.md, on both sides and under its heap. */
@Tag("slow")
@Tag("any-engine")
class ImageLimitsTest {
  private static final int FLASH = 0x6000_0000;
  private static final int MIB = 1 << 20;

  @Test
  void theyHoldUnderASmallHeap(@TempDir Path folder) throws Exception {
    Object[] command =
        SmallHeap.commandLine(Trials.class, folder, Checkout.image("crash.elf")).toArray();
    assertThat(Command.outside(folder, command).expect(0).out()).isEqualTo("done");
  }

  /** They share a process. A failed assertion ends it with status 1, as a full heap does. */
  record Trials(Path folder, Path crash) {
    public static void main(String[] arguments) throws IOException {
      Trials trials = new Trials(Path.of(arguments[0]), Path.of(arguments[1]));
      trials.textFiles();
      trials.rawFiles();
      trials.elfFiles();
      trials.snapshots();
      System.out.write("done".getBytes(US_ASCII));
      System.out.flush();
    }

    private static Sec2410Builder builder() {
      return Sec2410.builder().engine(Engine.JVM);
    }

    private static void assertRefused(ThrowingCallable action, String... parts) {
      assertThatThrownBy(action)
          .isInstanceOf(RuntimeException.class)
          .hasMessageContainingAll(parts);
    }

    /** S3 records of zeros in the flash, behind a mark that makes Java's text twice as large. */
    private Path records(int count, int length, int stride, int blanks) throws IOException {
      Path file = folder.resolve("records");
      String zeros = "00".repeat(length);
      String end = " ".repeat(blanks) + "\r\n";
      HexFormat hex = HexFormat.of();
      try (Writer out = Files.newBufferedWriter(file)) {
        out.write('\uFEFF');
        for (int at = FLASH + (count - 1) * stride; at >= FLASH; at -= stride) {
          int sum = length + 5 + at + (at >> 8) + (at >> 16) + (at >> 24);
          out.write("S3" + hex.toHexDigits((byte) (length + 5)) + hex.toHexDigits(at));
          out.write(zeros + hex.toHexDigits((byte) ~sum) + end);
        }
        out.write("S70500000000FA");
      }
      return file;
    }

    private void textFiles() throws IOException {
      try (Sec2410 chip = builder().spi(records(600_000, 6, 6, 83)).build()) {
        assertThat(Files.size(folder.resolve("records"))).isGreaterThan(63 * MIB);
        assertThat(chip.read32(FLASH + 3_599_998)).isEqualTo(0xFFFF_0000);
      }
      assertRefused(
          () -> builder().spi(records(600_001, 1, 1, 0)), "line 600001", "limit of 600,000");
      try (Sec2410 chip = builder().spi(records(100_000, 1, 2, 0)).build()) {
        assertThat(chip.read32(FLASH + 199_996)).isEqualTo(0xFF00_FF00);
      }
      assertRefused(() -> builder().spi(records(100_001, 1, 2, 0)), "limit is 100,000");
    }

    private Path sparse(String name, long size) throws IOException {
      try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
        file.setLength(size);
      }
      return folder.resolve(name);
    }

    private void rawFiles() throws IOException {
      assertRefused(() -> builder().spi(sparse("raw", 64 * MIB + 1)), "limit is 64 MiB");
      assertRefused(() -> builder().spi(sparse("raw", 64 * MIB)), "limit is 16 MiB");
      assertRefused(() -> builder().spi(sparse("raw", 16 * MIB)), "past the end");
      Path flash = sparse("raw", 4 * MIB);
      Sec2410Builder many = builder().spi(flash).spi(flash).spi(flash).spi(flash);
      assertRefused(() -> many.spi(flash), "16 MiB for all of a chip's images together");
    }

    /** The image that crashes, with a table of so many functions, and padded to a size. */
    private Path elf(int symbols, IntFunction<String> names, int size) throws IOException {
      ByteBuffer file = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
      file.put(Files.readAllBytes(crash));
      int table = file.getInt(32);
      while (file.getInt(table + 4) != 2) {
        table += 40;
      }
      int strings = file.getInt(32) + 40 * file.getInt(table + 24);
      int namesAt = file.position() + 16 * symbols;
      file.putInt(table + 16, file.position()).putInt(table + 20, 16 * symbols);
      int length = 1;
      for (int i = 0; i < symbols; i++) {
        byte[] name = names.apply(i).getBytes(US_ASCII);
        file.putInt(length).putInt(0x1001 + 2 * i).putInt(2).putInt(0x0002_0012);
        file.put(namesAt + length, name);
        length += name.length + 1;
      }
      file.putInt(strings + 16, namesAt).putInt(strings + 20, length);
      return Files.write(folder.resolve("large.elf"), file.array());
    }

    private void elfFiles() throws IOException {
      String stem = "f".repeat(35);
      assertRefused(
          () -> builder().firmware(elf(200_001, i -> "f", 4 * MIB)), "has 200,001 symbols");
      assertRefused(
          () -> builder().firmware(elf(9, i -> "f".repeat(MIB), 10 * MIB)), "names", "8 MiB");
      Path largest = elf(200_000, i -> stem + i, 64 * MIB);
      Sec2410Builder builder = builder().firmware(largest);
      assertRefused(() -> builder.symbols(largest), "64 MiB for all of a chip's images together");
      try (Sec2410 chip = builder.build()) {
        assertThat(chip.addressOf(stem + 199_999)).isEqualTo(0x1000 + 2 * 199_999);
        assertThat(chip.run().message()).contains("crash.c:4");
      }
    }

    private static byte[] noise(int seed) {
      byte[] bytes = new byte[MIB];
      new Random(seed).nextBytes(bytes);
      return bytes;
    }

    /** Encrypted blocks do not compress. With its header, each takes 528 bytes. */
    private void snapshots() throws IOException {
      Path file = folder.resolve("full.snap");
      Sec2410Builder builder =
          builder()
              .firmware(crash)
              .sd1(SdCard.image(sparse("disk.img", 8L << 30)))
              .sd2(SdCard.blank(1L << 40));
      try (Sec2410 chip = builder.build()) {
        for (int i = 0; i < 58; i++) {
          chip.sdSlot(1 + i / 57).write(250_000L * i, noise(i));
        }
        chip.snapshot().save(file);
      }
      try (Sec2410 chip = builder.build()) {
        Snapshot read = Snapshot.read(file);
        chip.restore(read);
        assertThat(chip.sdSlot(1).read(250_000L * 56, 2048)).isEqualTo(noise(56));
        assertThat(chip.sdSlot(2).read(250_000L * 57, 2048)).isEqualTo(noise(57));
        long size = Files.size(file);
        chip.sdSlot(2).write(0, noise(58));
        assertRefused(() -> chip.snapshot().save(file), file + ": ", "limit of 60 MiB");
        chip.sdSlot(1).write(5000, noise(59));
        chip.sdSlot(1).write(10_000, noise(60));
        assertRefused(() -> chip.snapshot().save(file), file + ": ", "limit of 60 MiB");
        assertThat(file).hasSize(size);
        assertThat(read.differences(read)).isEmpty();
      }
      assertRefused(() -> Snapshot.read(sparse("long.snap", 64 * MIB + 1)), "limit of 64 MiB");

      try (Sec2410 chip = builder().firmware(crash).build()) {
        chip.snapshot().save(file);
        SnapshotBody body = new SnapshotBody(file);
        SnapshotBody.Field text = body.field("console.text");
        Files.write(file, SnapshotBody.file(1, body.with(text, new byte[48 * MIB])));
        assertRefused(() -> Snapshot.read(file), "limit of 48 MiB");
        Files.write(file, SnapshotBody.file(1, body.with(text, new byte[45 * MIB])));
        chip.restore(Snapshot.read(file));
        assertThat(chip.run().message()).contains("crash.c:4");
      }
    }
  }
}
