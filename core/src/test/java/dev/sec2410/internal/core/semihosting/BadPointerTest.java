package dev.sec2410.internal.core.semihosting;

import static dev.sec2410.internal.core.semihosting.Caller.BUFFER;
import static dev.sec2410.internal.core.semihosting.Caller.NAME;
import static dev.sec2410.internal.core.semihosting.Caller.NOWHERE;
import static dev.sec2410.internal.core.semihosting.Caller.RAM;
import static dev.sec2410.internal.core.semihosting.Caller.RAM_END;
import static dev.sec2410.internal.core.semihosting.Caller.ROM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.Memory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadPointerTest {
  private final Caller firmware = new Caller(null);

  @ParameterizedTest
  @ValueSource(
      ints = {1, 2, 3, 4, 5, 6, 8, 9, 0x0A, 0x0C, 0x0D, 0x0E, 0x0F, 0x15, 0x16, 0x20, 0x30})
  void aParameterThatPointsNowhereFailsTheCall(int operation) {
    assertThat(firmware.direct(operation, NOWHERE)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(14);
    assertThat(firmware.problems).containsExactly("semihosting-bad-pointer");
    assertThat(firmware.exits).isEmpty();
  }

  @Test
  void romIsNeverWrittenAndNoInputIsLost() {
    firmware.type("x");
    firmware.time.advance(1);
    assertThat(firmware.call(0x06, 0, ROM, 4)).isEqualTo(4);
    assertThat(firmware.direct(0x30, ROM)).isEqualTo(-1);
    assertThat(firmware.call(0x15, ROM, 80)).isEqualTo(-1);
    assertThat(firmware.call(0x16, ROM)).isEqualTo(-1);
    assertThat(firmware.call(0x0D, ROM, 0, 80)).isEqualTo(-1);
    byte[] rom = new byte[0x100];
    firmware.rom.copyTo(0, rom);
    assertThat(rom).containsOnly(0);
    assertThat(firmware.input).hasSize(1);
    assertThat(firmware.messages)
        .hasSize(5)
        .startsWith(
            "semihosting SYS_READ failed: the 4-byte buffer at 0x08000000 takes in"
                + " ROM (0x08000000), which is not writable RAM.");
  }

  @Test
  void aBufferMaySpanMemoriesButNotLeaveThem() {
    firmware.type("abcd");
    assertThat(firmware.call(0x06, 0, RAM_END - 2, 3)).isEqualTo(3);
    assertThat(firmware.word(RAM_END - 4)).isZero();
    firmware.bus.map("MORE", RAM_END, Memory.ram(1));
    assertThat(firmware.call(0x06, 0, RAM_END - 2, 3)).isZero();
    assertThat(firmware.call(0x05, 1, RAM_END - 2, 4)).isEqualTo(4);
    assertThat(firmware.call(0x05, 1, RAM_END - 2, 3)).isZero();
    assertThat(firmware.console).hasToString("abc");
  }

  @Test
  void aBufferDoesNotWrapAroundTheAddressSpace() {
    firmware.bus.map("TOP", -16, Memory.ram(16));
    firmware.bus.map("BOTTOM", 0, Memory.ram(16));
    assertThat(firmware.call(0x05, 1, -16, 16)).isZero();
    assertThat(firmware.call(0x05, 1, -16, 17)).isEqualTo(17);
  }

  @ParameterizedTest
  @ValueSource(ints = {Integer.MAX_VALUE, Integer.MIN_VALUE, -1})
  void aHugeLengthMovesNothing(int length) {
    assertThat(firmware.call(0x05, 1, BUFFER, length)).isEqualTo(length);
    assertThat(firmware.call(0x06, 0, BUFFER, length)).isEqualTo(length);
    assertThat(firmware.console).isEmpty();
    assertThat(firmware.call(0x01, NAME, 0, length)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(91);
  }

  @Test
  void oneCallMovesAMebibyteAtMost() {
    assertThat(firmware.call(0x05, 1, BUFFER, 0x10_0005)).isEqualTo(5);
    assertThat(firmware.console.length()).isEqualTo(0x10_0000);
  }

  @ParameterizedTest
  @ValueSource(ints = {RAM, RAM_END - 8})
  void anUnterminatedStringPrintsNothing(int address) {
    firmware.ram.fill((byte) 'x');
    assertThat(firmware.direct(0x04, address)).isEqualTo(-1);
    assertThat(firmware.console).isEmpty();
    assertThat(firmware.problems).containsExactly("semihosting-bad-pointer");
  }
}
