package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.ACTV;
import static dev.sec2410.internal.peripherals.uart.Rig.CHARACTER;
import static dev.sec2410.internal.peripherals.uart.Rig.CTL;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.IER;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.MCR;
import static dev.sec2410.internal.peripherals.uart.Rig.RBR;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.RandomTraffic;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UartRandomTrafficTest {
  /** A UART and a terminal, and all that can be seen of them. */
  private static final class Link implements RandomTraffic.Subject {
    final Rig rig = Rig.ready();
    final List<String> seen = rig.bench.diagnostics;
    final Terminal terminal;

    Link(boolean fixed) {
      terminal =
          new Terminal(
              rig.time,
              rig.tx,
              rig.rx,
              rig.uart,
              fixed ? LineFormat.parse("400000,7O1") : null,
              value -> note("shown", value),
              rig.bench);
      rig.tx.onChange(high -> note("tx", high));
      rig.rx.onChange(high -> note("rx", high));
      rig.uart.interrupt().onChange(high -> note("irq", high));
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
      switch (random.nextInt(40)) {
        case 0 -> rig.write(RBR + random.nextInt(8), value);
        case 1 -> rig.write(random.nextBoolean() ? ACTV : CTL, value);
        case 2 -> (random.nextBoolean() ? rig.clock : rig.pins).set(value > 100);
        case 3, 4 -> rig.setUp(value & 0x0D, 1 + random.nextInt(4), random.nextInt(64));
        case 5 -> disturb(value, random.nextInt());
        case 6, 7, 8 -> rig.write(THR, value);
        case 9, 10 -> terminal.send(new byte[] {(byte) value});
        case 11, 12, 13 -> rig.rxDriver.set(value < 80 ? Drive.LOW : Drive.RELEASED);
        case 14, 15, 16 -> note("read", rig.read(RBR + random.nextInt(8)));
        case 17 -> rig.write(random.nextBoolean() ? FCR : IER, value);
        case 18 -> rig.write(MCR, value < 220 ? value & 0x0F : value);
        default -> rig.time.advance(random.nextInt(1 << random.nextInt(13)));
      }
    }

    private void disturb(int choice, int word) {
      if (choice < 40) {
        rig.resetChip();
      } else if (choice < 120) {
        rig.bench.write32(RBR + (choice & 4), word);
      } else {
        note("taken", terminal.takeQueued());
      }
    }

    @Override
    public void exchange(State state) {
      state.part("terminal", terminal);
      state.part("rig", rig);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRestoredCopyContinuesIdentically(boolean fixed) {
    List<String> all = RandomTraffic.run(() -> new Link(fixed), 400, 150);
    for (String kind : List.of(" shown ", " irq ", " rx ")) {
      assertThat(all.stream().filter(line -> line.contains(kind)).count())
          .as(kind)
          .isGreaterThan(100);
    }
  }

  @Test
  void trafficAllocatesNothing() {
    Rig rig = Rig.ready();
    Terminal terminal =
        new Terminal(rig.time, rig.tx, rig.rx, rig.uart, null, value -> {}, rig.bench);
    terminal.send(new byte[22_000]);
    rig.write(FCR, 0x01);
    rig.probing = false;
    echo(rig, 1000);

    long allocated = Bench.leastAllocatedBy(() -> echo(rig, 4000));
    assertThat(echo(rig, 4000)).isEqualTo(4000);
    assertThat(allocated).isLessThan(4000);
  }

  private static int echo(Rig rig, int characters) {
    int echoed = 0;
    for (int i = 0; i < characters; i++) {
      rig.time.advance(CHARACTER);
      if ((rig.read(LSR) & 0x01) != 0) {
        rig.write(THR, (rig.read(RBR) + i) & 0xFF);
        echoed++;
      }
    }
    return echoed;
  }
}
