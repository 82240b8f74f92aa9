package dev.sec2410.internal.peripherals.gpio;

import static dev.sec2410.internal.peripherals.gpio.Rig.BASE;
import static dev.sec2410.internal.peripherals.gpio.Rig.DEBOUNCE_EN;
import static dev.sec2410.internal.peripherals.gpio.Rig.INP_EN;
import static dev.sec2410.internal.peripherals.gpio.Rig.LED0_CTL;
import static dev.sec2410.internal.peripherals.gpio.Rig.MS;
import static dev.sec2410.internal.peripherals.gpio.Rig.OUT;
import static dev.sec2410.internal.peripherals.gpio.Rig.OUT_EN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.RandomTraffic;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GpioRandomTrafficTest {
  /** The block, and all that can be seen of it. */
  private static final class Board implements RandomTraffic.Subject {
    final Rig rig = new Rig(new GpioOptions(0, true, 48_000));
    final List<String> seen = rig.bench.diagnostics;
    final List<Register> registers = rig.block.registers().registers();
    final List<Signal> sources = List.of(rig.transferActive, rig.smartCardLed, rig.selProcTap);

    Board() {
      GpioBlock block = rig.block;
      rig.pads.forEach(this::watch);
      IntStream.range(0, 32).mapToObj(block::interrupt).forEach(this::watch);
      IntStream.range(0, 4).mapToObj(block::timerInput).forEach(this::watch);
      List.of(
              block.uartHasPins(),
              block.spiLacksPins(),
              block.smartCardHasPins(),
              block.smartCardHasLed(),
              block.sd2HasLowPins(),
              block.sd2HasHighPins(),
              block.sdSelected(),
              block.regulatorOn(),
              block.regulatorAt1V8())
          .forEach(this::watch);
      block.interrupt(14).onChange(high -> rig.running.set(true));
    }

    private void watch(Level level) {
      level.onChange(high -> seen.add(rig.time.now() + " " + level.name() + " " + high));
    }

    @Override
    public List<String> seen() {
      return seen;
    }

    @Override
    public void act(Random random) {
      Register register = registers.get(random.nextInt(registers.size()));
      int address = BASE + register.offset();
      int value = random.nextInt();
      switch (random.nextInt(24)) {
        case 0, 1, 2, 3, 4, 5 -> write(address, register.size(), value);
        case 6 -> write(BASE + random.nextInt(0x90), 1, value);
        case 7 -> write(address & ~3, 4, value);
        case 8, 9 -> seen.add("read " + rig.bench.read32(address & ~3));
        case 10, 11, 12 ->
            rig.drive(random.nextInt(32), Drive.values()[random.nextInt(Drive.values().length)]);
        case 13, 14, 15 -> rig.drive(12 + random.nextInt(5), Drive.of(value < 0));
        case 16 -> sources.get(random.nextInt(3)).set(value < 0);
        case 17 -> rig.running.set(random.nextInt(3) != 0);
        case 18 -> resetRarely(random);
        default -> rig.time.advance(random.nextInt(1 << random.nextInt(28)));
      }
    }

    private void write(int address, int size, int value) {
      rig.bench.write(address, size, value >>> (32 - 8 * size));
    }

    private void resetRarely(Random random) {
      if (random.nextInt(20) == 0) {
        rig.block.reset(ResetKind.SOFT);
      }
    }

    @Override
    public void exchange(State state) {
      rig.exchange(state);
    }
  }

  @Test
  void aRestoredCopyContinuesIdentically() {
    List<String> all = RandomTraffic.run(Board::new, 200, 150);
    for (String kind : List.of(" GPIO0 ", " GPIO14.interrupt ", " TIN3 ", " GPIO.regulatorOn ")) {
      assertThat(all.stream().filter(line -> line.contains(kind)).count())
          .as(kind)
          .isGreaterThan(30);
    }
  }

  @Test
  void edgesBlinksAndPeriodsAllocateNothing() {
    Rig rig = Rig.allGpio();
    rig.write32(OUT_EN, 1 << 6 | 1 << 14);
    rig.write32(INP_EN, -1);
    rig.write8(DEBOUNCE_EN, 0x40);
    rig.write16(LED0_CTL, 0x0103);
    rig.unmaskAll();
    toggle(rig, 1000);

    long allocated = Bench.leastAllocatedBy(() -> toggle(rig, 4000));
    assertThat(rig.pulses[6]).isEqualTo(1000 + 4 * 4000);
    assertThat(allocated).isLessThan(4000);
  }

  private static void toggle(Rig rig, int times) {
    for (int i = 0; i < times; i++) {
      rig.write32(OUT, ~rig.bench.read32(OUT));
      rig.time.advance(30 * MS);
    }
  }
}
