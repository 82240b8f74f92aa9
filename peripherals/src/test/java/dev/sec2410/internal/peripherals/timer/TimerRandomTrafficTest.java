package dev.sec2410.internal.peripherals.timer;

import static dev.sec2410.internal.peripherals.timer.Rig.BOTH;
import static dev.sec2410.internal.peripherals.timer.Rig.CLK_CTL;
import static dev.sec2410.internal.peripherals.timer.Rig.COUNT;
import static dev.sec2410.internal.peripherals.timer.Rig.CTL;
import static dev.sec2410.internal.peripherals.timer.Rig.ENABLE;
import static dev.sec2410.internal.peripherals.timer.Rig.EVENT_MODE;
import static dev.sec2410.internal.peripherals.timer.Rig.MEASUREMENT;
import static dev.sec2410.internal.peripherals.timer.Rig.NEXT;
import static dev.sec2410.internal.peripherals.timer.Rig.PD;
import static dev.sec2410.internal.peripherals.timer.Rig.RELOAD;
import static dev.sec2410.internal.peripherals.timer.Rig.RESET;
import static dev.sec2410.internal.peripherals.timer.Rig.RISING;
import static dev.sec2410.internal.peripherals.timer.Rig.RLOAD;
import static dev.sec2410.internal.peripherals.timer.Rig.TOUT_EN;
import static dev.sec2410.internal.peripherals.timer.Rig.UPDN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.RandomTraffic;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded random use of all four timers. */
class TimerRandomTrafficTest {
  private static final class Chain implements RandomTraffic.Subject {
    final Rig rig = new Rig();

    Chain() {
      for (Timer timer : rig.timers) {
        for (Level level : List.of(timer.interrupt(), timer.overflow(), timer.output())) {
          level.onChange(high -> seen().add(rig.time.now() + " " + level.name() + " " + high));
        }
      }
    }

    @Override
    public List<String> seen() {
      return rig.bench.diagnostics;
    }

    @Override
    public void act(Random random) {
      int timer = random.nextInt(4) * NEXT;
      int size = 1 << random.nextInt(3);
      int address = CTL + timer + (random.nextInt(16) & -size);
      int value = random.nextInt();
      switch (random.nextInt(30)) {
        case 0 -> rig.bench.write(address, size, value);
        case 1, 2, 3 -> rig.write(CTL + timer, (value & ~(PD | RESET)) | ENABLE);
        case 4 -> rig.write(CTL + timer, rig.read(CTL + timer) | RESET);
        case 5, 6 -> rig.write(CLK_CTL + timer, value & 0x03E3);
        case 7, 8 -> rig.write(RELOAD + timer, value & 0x1F);
        case 9 -> disturb(random.nextInt(20));
        case 10, 11, 12 -> seen().add("read " + rig.bench.read(address, size));
        case 13, 14, 15, 16, 17 -> rig.pin.set(!rig.pin.isHigh());
        default -> rig.time.advance(random.nextInt(1 << random.nextInt(8)));
      }
    }

    private void disturb(int choice) {
      switch (choice) {
        case 0 -> rig.resetChip(ResetKind.SOFT);
        case 1 -> rig.gate.set(false);
        case 2 -> rig.system.setHertz(0);
        case 3, 4, 5 -> rig.system.setHertz(7_000_000);
        default -> {
          rig.gate.set(true);
          rig.system.setHertz(60_000_000);
        }
      }
    }

    @Override
    public void exchange(State state) {
      rig.exchange(state);
    }
  }

  @Test
  void aRestoredCopyContinuesIdentically() {
    List<String> all = RandomTraffic.run(Chain::new, 600, 60);
    for (String kind : List.of("0.interrupt", "3.overflow", "2.TOUT", "timer-reset-pending")) {
      assertThat(all.stream().filter(line -> line.contains(kind)).count())
          .as(kind)
          .isGreaterThan(20);
    }
  }

  @Test
  void countingAllocatesNothing() {
    Rig rig = new Rig();
    rig.start(0, 7, 0, RLOAD | TOUT_EN);
    rig.start(1, 0xFFFF, RISING, EVENT_MODE | UPDN);
    rig.start(2, 0xFFFF, BOTH, MEASUREMENT);
    rig.pulses(1000);

    long allocated = Bench.leastAllocatedBy(() -> rig.pulses(10_000));
    assertThat(rig.read(COUNT + NEXT)).isEqualTo(1000 + 4 * 10_000);
    assertThat(allocated).isLessThan(10_000);
  }
}
