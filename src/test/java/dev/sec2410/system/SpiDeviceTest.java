package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Board;
import dev.sec2410.CoreRegister;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.SpiDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' own devices on the SPI pins. */
class SpiDeviceTest {
  private static final int FLASH = 0x6000_0000;

  /** A serial ROM that knows only the fast read. */
  private static final class Rom implements SpiDevice {
    private final byte[] bytes;
    private int count;
    private int address;

    Rom(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public void select(long cycle) {
      count = 0;
      address = 0;
    }

    @Override
    public int transfer(int value, long cycle) {
      int position = count++;
      if (position >= 1 && position <= 3) {
        address = address << 8 | value;
      }
      return position < 5 || address >= bytes.length ? NO_ANSWER : bytes[address++];
    }
  }

  /** Answers with how many bytes it has had. */
  private static class Counter implements SpiDevice {
    int count;

    @Override
    public int transfer(int value, long cycle) {
      return ++count;
    }
  }

  private static final class SaveableCounter extends Counter implements SpiDevice.Saveable {
    @Override
    public byte[] save() {
      return new byte[] {(byte) count};
    }

    @Override
    public void restore(byte[] state) {
      count = state[0];
    }
  }

  /** Sends two bytes, and exits with the answer to the second in r4, while a third is under way. */
  private static Sec2410Builder asking(Supplier<SpiDevice> factory) {
    return new Thumb(0)
        .store(0x6200_0404, 1 << 10)
        .store(0x6100_0000, 0x0B00_0203)
        .op(0x2220, 0x3A01, 0xD1FD) // movs r2, #32; 1: subs r2, #1; bne 1b
        .load(0x6100_0010)
        .op(0x4604)
        .store(0x6100_0000, 0x0B00_FF03)
        .exit(0)
        .builder()
        .spiDevice("SPI_CEN", factory);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hello-spi.elf", "rtos-spi.elf"})
  void aProgramBootsFromADeviceInTheSameCyclesAsFromTheFlash(String name) {
    String console;
    byte[] image;
    long cycles;
    try (Sec2410 chip = Checkout.builder(name).build()) {
      image = chip.readBytes(FLASH, 0x1_0000);
      cycles = chip.run().cycles();
      console = chip.console();
    }
    try (Sec2410 chip =
        Sec2410.builder().spiDevice("SPI_CEN", () -> new Rom(image)).strict().build()) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.console()).isEqualTo(console);
      assertThat(chip.cycles()).isEqualTo(cycles);
    }
  }

  @Test
  void itHearsTheSameCallsAtTheSameCyclesHoweverTheRunIsCut() {
    Thumb code = new Thumb(FLASH).store(0xE000_ED08, FLASH).store(0xE000_E014, 900);
    code.set(5, 0).store(0xE000_E010, 3).set(2, FLASH);
    code.op(0x6813, Thumb.WFI, 0x3401, 0xE7FB); // 1: ldr r3, [r2]; wfi; adds r4, #1; b 1b
    byte[] image = code.vector(15).op(0x3501, Thumb.RETURN).bytes();
    Sec2410Builder builder = Sec2410.builder().spiDevice("SPI_CEN", () -> new Rom(image));
    Random random = new Random(2);
    try (Sec2410 free = builder.build();
        Sec2410 cut = builder.build()) {
      while (cut.cycles() < 19_000) {
        cut.runCycles(1 + random.nextInt(40));
      }
      free.runCycles(20_000 - free.cycles());
      cut.runCycles(20_000 - cut.cycles());
      assertThat(cut.snapshot().differences(free.snapshot())).isEmpty();
      assertThat(free.register(CoreRegister.R5)).isGreaterThan(10);
    }
  }

  @Test
  void theEndOfARunNeitherCallsNorReplacesIt() {
    List<Counter> made = new ArrayList<>();
    Supplier<SpiDevice> factory =
        () -> {
          made.add(new Counter());
          return made.get(made.size() - 1);
        };
    try (Sec2410 chip = asking(factory).build()) {
      chip.run();
      assertThat(chip.register(CoreRegister.R4)).isEqualTo(2);
      assertThat(made).singleElement().satisfies(only -> assertThat(only.count).isLessThan(6));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSnapshotHoldsItByReplayOrByItsOwnState(boolean saveable) {
    Sec2410Builder builder = asking(saveable ? SaveableCounter::new : Counter::new);
    try (Sec2410 chip = builder.build();
        Sec2410 other = builder.build()) {
      while ((chip.read8(0x6100_0000) & 1) == 0) {
        chip.step();
      }
      chip.runCycles(11);
      assertThat(chip.read8(0x6100_0010)).as("between the two bytes").isZero();
      Snapshot between = chip.snapshot();
      chip.run();
      for (Sec2410 each : List.of(chip, other)) {
        each.restore(between);
        each.run();
        assertThat(each.register(CoreRegister.R4)).isEqualTo(2);
      }
    }
  }

  @Test
  void aSharedInstanceCannotBeReplayedUnlessItHasNoState() {
    Counter shared = new Counter();
    try (Sec2410 chip = asking(() -> shared).build();
        Sec2410 constant = asking(() -> (value, cycle) -> 0x5A).build()) {
      Snapshot start = chip.snapshot();
      chip.run();
      assertThatThrownBy(() -> chip.restore(start))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContainingAll("SPI device on SPI_CEN", "no new instance");
      Snapshot before = constant.snapshot();
      constant.run();
      constant.restore(before);
      constant.run();
      assertThat(constant.register(CoreRegister.R4)).isEqualTo(0x5A);
    }
  }

  @Test
  void whatItThrowsComesOutOfTheRunWhichCanGoOn() {
    AssertionError failure = new AssertionError("not that byte");
    Counter counter = new Counter();
    SpiDevice device =
        (value, cycle) -> {
          if (counter.transfer(value, cycle) == 1) {
            throw failure;
          }
          return 0x33;
        };
    try (Sec2410 chip = asking(() -> device).build()) {
      assertThatThrownBy(chip::run).isSameAs(failure);
      assertThat(counter.count).isOne();
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.register(CoreRegister.R4)).isEqualTo(0x33);
    }
  }

  @Test
  void aDeviceOnAGpioLeavesTheFlashInPlace() {
    Counter counter = new Counter();
    try (Sec2410 chip = Checkout.builder("trace.elf").spiDevice("GPIO7", () -> counter).build()) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(counter.count).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"GPIO4", "GPIO32", "GPIO07", "spi_cen", "SPI_CEN"})
  void aPinThatCannotSelectItOrIsTakenIsRefused(String pin) {
    assertThatThrownBy(() -> asking(Counter::new).spiDevice(pin, Counter::new))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(pin);
  }

  @Test
  void soIsAnImageForTheFlashThatItReplacesAndABoardWithoutSpi() {
    assertThatThrownBy(Checkout.builder("hello-spi.elf").spiDevice("SPI_CEN", Counter::new)::build)
        .hasMessageContaining("has bytes for the SPI flash");
    assertThatThrownBy(() -> Sec2410.builder(Board.BARE_M3).spiDevice("SPI_CEN", Counter::new))
        .hasMessageContaining("has no SPI controller");
  }
}
