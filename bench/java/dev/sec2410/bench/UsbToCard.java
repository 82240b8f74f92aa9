package dev.sec2410.bench;

import dev.sec2410.Engine;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.UsbDisk;
import dev.sec2410.bench.Table.Target;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntConsumer;

/** The token's disks on an eMMC: their rates on the chip, and what they cost the host. */
final class UsbToCard {
  private static final Path TOKEN = Path.of("firmware/images/token.elf");
  private static final int SECTOR = 512;

  /** The most that Linux asks of a USB 2.0 disk at once. */
  private static final int COMMAND_BYTES = 120 * 1024;

  private static final int COMMANDS = 512;
  private static final long CARD_BYTES = 8L << 30;

  private UsbToCard() {}

  static void measure(Setup setup) {
    measure(setup, 0, "plain");
    measure(setup, 1, "AES");
    measureMemory(setup);
  }

  private static void measure(Setup setup, int lun, String kind) {
    try (Run run = new Run(setup, lun, CARD_BYTES)) {
      print(setup, "Write, " + kind, run, run::write);
      print(setup, "Read, " + kind, run, run::read);
    }
  }

  private static void print(Setup setup, String name, Run run, IntConsumer pass) {
    int commands = setup.scaled(COMMANDS);
    double[] chipSeconds = {0};
    double hostSeconds =
        Times.warmMedian(
            setup.repeats(),
            () -> {
              long before = run.chip.time().toNanos();
              double seconds = Times.seconds(() -> pass.accept(commands));
              chipSeconds[0] = (run.chip.time().toNanos() - before) / 1e9;
              return seconds;
            });
    double megabytes = (double) commands * COMMAND_BYTES / 1e6;
    String detail = Table.rounded(megabytes) + " MB in commands of 120 KiB";
    Table.print(
        setup,
        name + ", MB/s of chip time",
        Target.atLeast(35),
        megabytes / chipSeconds[0],
        detail);
    double timesRealTime = chipSeconds[0] / hostSeconds;
    if (setup.engine() == Engine.JVM) {
      Table.print(setup, name + ", times real time", Target.atLeast(1), timesRealTime, "");
    } else {
      Table.print(setup, name + ", times real time", timesRealTime, "");
    }
  }

  private static void measureMemory(Setup setup) {
    int commands = setup.scaled(COMMANDS);
    double small = heapAfter(setup, 64L << 20, commands);
    Footprint.printGrowth(
        setup, "Heap, a card of 1 TiB against 64 MiB", small, heapAfter(setup, 1L << 40, commands));
    Footprint.printGrowth(
        setup,
        "Heap, ten times as much written",
        small,
        heapAfter(setup, CARD_BYTES, 10 * commands));
  }

  private static double heapAfter(Setup setup, long cardBytes, int commands) {
    long before = Footprint.liveBytes();
    try (Run run = new Run(setup, 1, cardBytes)) {
      run.write(commands);
      run.read(commands);
      return (Footprint.liveBytes() - before) / 1e6;
    }
  }

  /** A token whose cards are on one sparse image, which stays as it is. */
  private static final class Run implements AutoCloseable {
    private final Path image;
    private final Sec2410 chip;
    private final UsbDisk disk;
    private final ByteBuffer data = ByteBuffer.allocate(COMMAND_BYTES);

    Run(Setup setup, int lun, long cardBytes) {
      try {
        image = Files.createTempFile("sec2410-bench", ".img");
        try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
          file.setLength(cardBytes);
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      SdCard card = SdCard.image(image).withType(SdCard.Type.EMMC);
      chip = setup.builder(TOKEN).strict().sd1(card).sd2(card).build();
      chip.usb().enumerate();
      disk = chip.usb().storage().disk(lun).withCommandSize(COMMAND_BYTES);
      new Random(lun).nextBytes(data.array());
    }

    private byte[] dataOf(int command) {
      return data.putInt(0, command).array();
    }

    void write(int commands) {
      for (int i = 0; i < commands; i++) {
        disk.write((long) i * COMMAND_BYTES / SECTOR, dataOf(i));
      }
    }

    void read(int commands) {
      for (int i = 0; i < commands; i++) {
        byte[] found = disk.read((long) i * COMMAND_BYTES / SECTOR, COMMAND_BYTES / SECTOR);
        if (!Arrays.equals(found, dataOf(i))) {
          throw new IllegalStateException("read " + i + " differs from what was written");
        }
      }
    }

    @Override
    public void close() {
      chip.close();
      try {
        Files.delete(image);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
