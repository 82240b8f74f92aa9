package dev.sec2410.internal.peripherals.spi;

import static dev.sec2410.internal.peripherals.spi.Rig.CMD_LEN;
import static dev.sec2410.internal.peripherals.spi.Rig.CTL;
import static dev.sec2410.internal.peripherals.spi.Rig.GO;
import static dev.sec2410.internal.peripherals.spi.Rig.TRACE;
import static dev.sec2410.internal.peripherals.spi.Rig.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.RandomTraffic;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpiRandomTrafficTest {
  private static final int[] OPCODES = {
    0x01, 0x02, 0x03, 0x04, 0x05, 0x0B, 0x20, 0x50, 0x52, 0x60, 0x70, 0x80, 0x90, 0x9F, 0xAD, 0xDB
  };
  private static final int[] LENGTHS = {2, 5, 8, 1, 2, 8, 4, 1, 4, 1, 1, 1, 6, 4, 6, 5};

  private static final class Board implements RandomTraffic.Subject {
    final Rig rig;
    final List<String> seen;

    Board(String pin, boolean savesItself) {
      rig =
          new Rig(
              1 << 20,
              new FlashOptions(60, 200, 400, false),
              Map.of(pin, () -> new Adder(savesItself)));
      seen = rig.bench.diagnostics;
      rig.pins.chipEnable().onChange(high -> note("enable", high));
      rig.pins.clock().onChange(high -> note("clock", high));
      rig.pins.dataIn().onChange(high -> note("in", high));
    }

    void note(String what, Object value) {
      seen.add(rig.time.now() + " " + what + " " + value);
    }

    @Override
    public List<String> seen() {
      return seen;
    }

    @Override
    public void act(Random random) {
      int value = random.nextInt(256);
      int size = 1 << random.nextInt(3);
      switch (random.nextInt(24)) {
        case 0 ->
            rig.store(
                CTL + (random.nextInt(0x20) & -size), size, random.nextInt() & Bus.mask(size));
        case 1 -> disturb(value);
        case 2, 3 -> rig.bench.write32(CTL, 0x0BDB_0102);
        case 4, 5, 6, 7, 8, 9 -> instruct(random);
        case 10, 11 -> note("read", rig.load(CTL + (random.nextInt(0x18) & -size), size));
        case 12, 13 -> note("fetch", rig.load(WINDOW + (value & -size), size));
        case 14 -> note("waits", rig.store((TRACE + value % 2) & -size, size, value));
        default -> rig.time.advance(random.nextInt(1 << random.nextInt(10)));
      }
      if (!rig.trace.isEmpty()) {
        note("trace", rig.trace);
        rig.trace.setLength(0);
      }
    }

    private void disturb(int choice) {
      switch (choice % 5) {
        case 0 -> rig.controller.reset(ResetKind.SOFT);
        case 1 -> rig.disabled.set(choice < 40);
        case 2 -> rig.clock.setHertz(choice < 40 ? 0 : choice < 100 ? 7_000_000 : 60_000_000);
        case 3 -> rig.fast.set(choice < 128);
        default -> rig.gpio7Output.set(Drive.of(choice > 80));
      }
    }

    /** Something that the flash may well take, after WREN. */
    private void instruct(Random random) {
      rig.fill(0x06);
      rig.bench.write8(CTL, GO);
      rig.time.advance(30);
      int choice = random.nextInt(OPCODES.length);
      rig.fill(OPCODES[choice], 0, 0, random.nextInt(256), random.nextInt(256));
      rig.bench.write8(CMD_LEN, LENGTHS[choice]);
      rig.bench.write8(CTL, GO);
      rig.time.advance(random.nextInt(200));
    }

    @Override
    public void exchange(State state) {
      rig.exchange(state);
    }
  }

  @ParameterizedTest
  @CsvSource({"GPIO7, false, 100, flash-not-erased", "SPI_CEN, true, 10, spi-collision"})
  void aRestoredCopyContinuesIdentically(String pin, boolean saves, int rounds, String problem) {
    List<String> all = RandomTraffic.run(() -> new Board(pin, saves), rounds, 200);
    for (String kind : List.of(" enable ", " trace ", " fetch ", problem)) {
      assertThat(all).as(kind).anyMatch(line -> line.contains(kind));
    }
  }

  @Test
  void fastReadsAndCommandsAllocateNothing() {
    Rig rig = new Rig();
    rig.fill(0x05, 0);
    readAndPoll(rig, 100);
    assertThat(Bench.leastAllocatedBy(() -> readAndPoll(rig, 4000))).isLessThan(4000);
    assertThat(rig.response(1)).isEqualTo("1C");
  }

  private static void readAndPoll(Rig rig, int times) {
    for (int i = 0; i < times; i++) {
      rig.load(WINDOW + 8 * i, 4);
      rig.go();
    }
  }
}
