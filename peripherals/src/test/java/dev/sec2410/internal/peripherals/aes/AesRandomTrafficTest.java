package dev.sec2410.internal.peripherals.aes;

import static dev.sec2410.internal.peripherals.aes.Rig.ALIAS;
import static dev.sec2410.internal.peripherals.aes.Rig.AUTO;
import static dev.sec2410.internal.peripherals.aes.Rig.CBC;
import static dev.sec2410.internal.peripherals.aes.Rig.CIPHEREN;
import static dev.sec2410.internal.peripherals.aes.Rig.CMD;
import static dev.sec2410.internal.peripherals.aes.Rig.CTL;
import static dev.sec2410.internal.peripherals.aes.Rig.CTR;
import static dev.sec2410.internal.peripherals.aes.Rig.ECB;
import static dev.sec2410.internal.peripherals.aes.Rig.ENABLE;
import static dev.sec2410.internal.peripherals.aes.Rig.ENCRYPT;
import static dev.sec2410.internal.peripherals.aes.Rig.FRAME;
import static dev.sec2410.internal.peripherals.aes.Rig.IV;
import static dev.sec2410.internal.peripherals.aes.Rig.KEY;
import static dev.sec2410.internal.peripherals.aes.Rig.KEY_EXPAND_MODE;
import static dev.sec2410.internal.peripherals.aes.Rig.PLAIN;
import static dev.sec2410.internal.peripherals.aes.Rig.RAM;
import static dev.sec2410.internal.peripherals.aes.Rig.STAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.RandomTraffic;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AesRandomTrafficTest {
  private static final class Traffic implements RandomTraffic.Subject {
    final Rig rig = new Rig(2, 12);
    final List<String> seen = rig.bench.diagnostics;

    Traffic() {
      for (Level line : rig.interrupts()) {
        line.onChange(high -> note(line.name(), high));
      }
      rig.memory.watch((offset, length) -> note("stored", offset));
    }

    void note(String what, Object value) {
      seen.add(rig.bench.time.now() + " " + what + " " + value);
    }

    @Override
    public List<String> seen() {
      return seen;
    }

    @Override
    public void act(Random random) {
      int value = random.nextInt();
      int control = random.nextInt(3) << 13 | (1 + random.nextInt(3)) << 4 | (value & ENCRYPT);
      int size = 1 << random.nextInt(3);
      switch (random.nextInt(32)) {
        case 0 -> rig.bench.write(CTL + (random.nextInt(0x20) & -size), size, value);
        case 1 -> rig.write(0x4000_3400 + 4 * random.nextInt(0x40), value);
        case 2 -> rig.write(0x4000_3458 + (value & 0x80), control | (value & 1));
        case 3, 4 -> rig.write(CTL, control | ENABLE | CIPHEREN | FRAME);
        case 5 -> rig.write(CTL, control | ENABLE | (value & AUTO));
        case 6, 7 -> rig.writeCsr(8 * random.nextInt(8), random.nextLong());
        case 8 -> rig.writeCsr(CMD, value & KEY_EXPAND_MODE);
        case 9, 10 -> note("csr", rig.readCsr(8 * random.nextInt(16)));
        case 11, 12 -> note("stat", rig.read(STAT));
        case 13 -> rig.write(STAT, value);
        case 14, 15 -> rig.aes.fmduPort().beginTransfer(value & 3, value < 0, size == 1);
        case 16 -> disturb(random.nextInt(12), value);
        case 17 -> rig.bench.write(ALIAS + (random.nextInt(10_240) & -size), size, value);
        case 18, 19, 20, 21, 22, 23 -> burst(random);
        default -> rig.bench.time.advance(random.nextInt(40));
      }
    }

    private void burst(Random random) {
      int words = 1 + random.nextInt(12);
      int address = ALIAS + (random.nextBoolean() ? 0 : 10_240 - 4 * words);
      for (int i = 0; i < words; i++) {
        rig.write(address + 4 * i, random.nextInt());
      }
    }

    private void disturb(int choice, int value) {
      rig.ramClocked.set(choice != 0);
      rig.clock.setHertz(choice == 1 ? 0 : choice == 2 ? 7_000_000 : 60_000_000);
      if (choice == 3) {
        rig.reset();
      } else if (value % 4 == 0) {
        rig.aes.fmduPort().abort();
      }
    }

    @Override
    public void exchange(State state) {
      rig.exchange(state);
    }
  }

  @Test
  void aRestoredCopyContinuesIdentically() {
    List<String> all = RandomTraffic.run(Traffic::new, 200, 100);
    for (String kind :
        List.of(" stored ", "UNDER_RUN t", "ACCESS t", "OVERFLOW t", "RESIDUAL t", "in-use")) {
      assertThat(all.stream().filter(line -> line.contains(kind)).count())
          .as(kind)
          .isGreaterThan(20);
    }
  }

  @Test
  void aSavedFifoThatDoesNotFitIsRefused() {
    Rig rig = new Rig();
    rig.begin(ECB, KEY, "");
    rig.write(ALIAS, PLAIN);
    assertThatThrownBy(() -> SavedState.of(rig).restoreInto(new Rig(2, 12)))
        .hasMessage("the saved AES FIFO holds 16 words, and this one only 12");
  }

  @ParameterizedTest
  @ValueSource(ints = {ECB, CBC, CBC | ENCRYPT, CTR})
  void blocksAndFramesWithOneKeyAllocateNothing(int control) {
    Rig rig = new Rig();
    rig.begin(control, KEY, IV);
    frames(rig, 100);

    assertThat(Bench.leastAllocatedBy(() -> frames(rig, 4000))).isLessThan(4000);
    assertThat(rig.read(RAM)).isNotZero();
    assertThat(rig.problems()).isEmpty();
  }

  private static void frames(Rig rig, int count) {
    for (int frame = 0; frame < count; frame++) {
      rig.write(CTL, rig.read(CTL) | FRAME);
      for (int offset = 0; offset < 32; offset += 4) {
        rig.write(ALIAS + offset, frame);
      }
      rig.settle();
      rig.end();
    }
  }
}
