package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.ACTV;
import static dev.sec2410.internal.peripherals.uart.Rig.CTL;
import static dev.sec2410.internal.peripherals.uart.Rig.DLL;
import static dev.sec2410.internal.peripherals.uart.Rig.DLM;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.IER;
import static dev.sec2410.internal.peripherals.uart.Rig.LCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.MCR;
import static dev.sec2410.internal.peripherals.uart.Rig.RBR;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.SavedState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UartRegistersTest {
  private final Rig rig = new Rig();

  private void assertResetState() {
    assertThat(rig.bench.read32(0x4002_4000)).isEqualTo(0x0001_0000);
    assertThat(rig.bench.read32(0x4002_4004)).isEqualTo(0x0000_6000);
    assertThat(rig.read(ACTV)).isZero();
    assertThat(rig.read(CTL)).isZero();
    rig.write(LCR, 0x80);
    assertThat(rig.bench.read(DLL, 2)).isZero();
    assertThat(rig.irq()).isFalse();
    assertThat(rig.tx.isHigh()).isTrue();
    assertThat(rig.runDry()).isZero();
  }

  @Test
  void itStartsAsTable92SaysAndReturnsThereFromAnyActivity() {
    assertResetState();
    rig.setUp(0x01, 4, 0x03);
    rig.bench.write32(MCR, 0xFF00_000F);
    rig.write(IER, 0x0F);
    rig.write(FCR, 0xC1);
    rig.receive(1);
    rig.write(THR, 0);
    rig.write(THR, 0);
    rig.drive("000");
    rig.uart.reset(ResetKind.SOFT);
    assertResetState();
    assertThat(rig.bench.diagnostics).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0x40024001,0x0F",
    "0x40024002,0xC1",
    "0x40024003,0xFF",
    "0x40024004,0x1F",
    "0x40024005,0x60",
    "0x40024006,0x00",
    "0x40024007,0xFF",
    "0x40024330,0x01",
    "0x400243F0,0x0F"
  })
  void onlyWritableBitsTakeAWrite(int address, int expected) {
    rig.write(address, 0xFF);
    assertThat(rig.read(address)).isEqualTo(expected);
  }

  @Test
  void dlabSwapsTheDivisorIn() {
    rig.write(IER, 0x05);
    rig.write(LCR, 0x80);
    rig.write(DLL, 0x34);
    rig.write(DLM, 0xF2);
    assertThat(rig.bench.read(DLL, 2)).isEqualTo(0xF234);
    rig.write(LCR, 0x00);
    assertThat(rig.bench.read(RBR, 2)).isEqualTo(0x0500);
    assertThat(rig.read(LSR)).isEqualTo(0x60);
  }

  @Test
  void settingThePowerBitIsReported() {
    rig.write(CTL, 0x02);
    assertThat(rig.bench.diagnostics).singleElement().asString().startsWith("uart-power-bit");
  }

  @Test
  void lookingAtTheRegistersChangesNothing() {
    rig.setUp(0x01, 4, 0x03).receive(1, 2);
    rig.write(MCR, 0x1F);
    rig.write(IER, 0x02);
    SavedState before = SavedState.of(rig);
    assertThat(rig.uart.registers().registers().stream().map(register -> register.get()))
        .contains(0x02, 0x63, 0xFB);
    assertThat(SavedState.of(rig).differences(before)).isEmpty();
  }
}
