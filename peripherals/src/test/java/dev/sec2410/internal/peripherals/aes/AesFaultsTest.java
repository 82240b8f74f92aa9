package dev.sec2410.internal.peripherals.aes;

import static dev.sec2410.internal.peripherals.aes.AesFaultTypes.BIT_FLIP;
import static dev.sec2410.internal.peripherals.aes.AesFaultTypes.STALL;
import static dev.sec2410.internal.peripherals.aes.Rig.ALIAS;
import static dev.sec2410.internal.peripherals.aes.Rig.CBC;
import static dev.sec2410.internal.peripherals.aes.Rig.CBC_TEXT;
import static dev.sec2410.internal.peripherals.aes.Rig.COUNTER_BLOCK;
import static dev.sec2410.internal.peripherals.aes.Rig.CTR;
import static dev.sec2410.internal.peripherals.aes.Rig.CTR_TEXT;
import static dev.sec2410.internal.peripherals.aes.Rig.ECB;
import static dev.sec2410.internal.peripherals.aes.Rig.ECB_TEXT;
import static dev.sec2410.internal.peripherals.aes.Rig.ENCRYPT;
import static dev.sec2410.internal.peripherals.aes.Rig.IN_USE;
import static dev.sec2410.internal.peripherals.aes.Rig.IV;
import static dev.sec2410.internal.peripherals.aes.Rig.KEY;
import static dev.sec2410.internal.peripherals.aes.Rig.PLAIN;
import static dev.sec2410.internal.peripherals.aes.Rig.STAT;
import static dev.sec2410.internal.peripherals.aes.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.time.Ticks;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class AesFaultsTest {
  private Rig rig = new Rig();

  private static BigInteger difference(String one, String other) {
    return new BigInteger(one, 16).xor(new BigInteger(other, 16));
  }

  @Test
  void oneBitOfOneBlockIsWrongAndTheChainIsNot() {
    rig.faults.inject(BIT_FLIP, "aes.block=2", "bit=9");
    assertThat(rig.cipher(CBC | ENCRYPT, KEY, IV, PLAIN))
        .isEqualTo(CBC_TEXT.replace("5086cb9b", "5084cb9b"));
  }

  @Test
  void byDefaultAnyOneBitOfTheNextBlockIsWrong() {
    rig.faults.inject(BIT_FLIP);
    BigInteger wrong = difference(rig.cipher(ECB, KEY, IV, ECB_TEXT), PLAIN);
    assertThat(wrong.bitCount()).isOne();
    assertThat(wrong.bitLength()).isGreaterThan(3 * 128);
  }

  @Test
  void aCounterBlockThatComesWordByWordIsOneBlock() {
    rig.faults.inject(BIT_FLIP, "aes.block=2", "bit=127");
    rig.begin(CTR | ENCRYPT, KEY, COUNTER_BLOCK);
    for (int offset = 0; offset < 64; offset += 4) {
      rig.write(ALIAS + offset, bytes(PLAIN, offset, offset + 4));
      rig.settle();
    }
    assertThat(rig.ram(0, 64)).isEqualTo(CTR_TEXT.replace("b9fffdff", "b9fffd7f"));
    assertThat(rig.faults.injector.count("aes.block")).isEqualTo(4);
  }

  @Test
  void aStalledBlockTakesThatManyMoreCyclesAndHoldsUpTheRest() {
    rig.faults.inject(STALL, "aes.block=2", "cycles=1000");
    rig.begin(ECB | ENCRYPT, KEY, IV);
    rig.write(ALIAS, PLAIN);
    rig.bench.time.advance(12 + 1000 + 11);
    Rig fresh = new Rig();
    SavedState.of(rig).restoreInto(fresh);
    rig = fresh;
    assertThat(rig.ram(0, 32)).isEqualTo(bytes(ECB_TEXT, 0, 16) + "00".repeat(16));
    rig.bench.time.advance(1);
    assertThat(rig.ram(0, 32)).isEqualTo(bytes(ECB_TEXT, 0, 32));
    assertThat(rig.read(STAT)).isEqualTo(IN_USE);
    rig.bench.time.advance(24);
    assertThat(rig.read(STAT)).isZero();
  }

  @Test
  void aNewTransferEndsAStallWhoseSequelsAreNotBlamed() {
    rig = new Rig(2, 6);
    rig.faults.inject(STALL);
    rig.begin(ECB | ENCRYPT, KEY, IV);
    rig.write(ALIAS, PLAIN);
    rig.bench.time.advance(Ticks.PER_SECOND);
    assertThat(rig.read(STAT)).as("AES_IN_USE and FIFO_OVERFLOW").isEqualTo(0x14);
    rig.end();
    rig.begin(ECB | ENCRYPT, KEY, IV);
    assertThat(rig.pass(bytes(PLAIN, 0, 16))).isEqualTo(bytes(ECB_TEXT, 0, 16));
    assertThat(rig.problems()).contains("aes-fifo-overflow", "aes-changed-in-use");
    assertThat(rig.bench.misuses).isEmpty();
    rig.write(ALIAS, PLAIN);
    assertThat(rig.bench.misuses).contains("aes-fifo-overflow");
  }
}
