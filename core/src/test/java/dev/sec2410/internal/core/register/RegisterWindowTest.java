package dev.sec2410.internal.core.register;

import static dev.sec2410.internal.core.register.Bits.bits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegisterWindowTest {
  private final Bus bus = new Bus();
  private final RegisterBank bank = new RegisterBank("DEV", "A test block");
  private final List<String> log = new ArrayList<>();

  private Region mount() {
    return RegisterWindow.map(
        bus, 0x1000, 0x100, bank, (problem, text) -> log.add(problem.name() + ": " + text));
  }

  @Test
  void aWideAccessTouchesEachRegisterOnceLowestFirst() throws BusError {
    bank.register16("C", 2, "").resetsTo(0x4433).afterRead(() -> log.add("C"));
    bank.register8("A", 0, "").resetsTo(0x11).afterRead(() -> log.add("A"));
    bank.register8("B", 1, "").resetsTo(0x22).afterRead(() -> log.add("B"));
    mount();
    assertThat(bus.peek(0x1000, 4)).isEqualTo(0x44332211);
    assertThat(log).isEmpty();
    assertThat(bus.read(0x1000, 4)).isEqualTo(0x44332211);
    assertThat(log).containsExactly("A", "B", "C");
  }

  @Test
  void aNarrowWriteLeavesTheOtherBytesAlone() throws BusError {
    bank.register32("A", 0, "").resetsTo(0x44332211);
    mount();
    bus.write(0x1002, 1, 0xAA);
    assertThat(bus.read(0x1000, 4)).isEqualTo(0x44AA2211);
    assertThat(bus.read(0x1002, 2)).isEqualTo(0x44AA);
  }

  @Test
  void eachKindOfFieldTakesAWriteItsOwnWay() throws BusError {
    Register register = bank.register8("A", 0, "").resetsTo(0b1000_1100);
    register.field("RW", bits(1, 0), "").onChange(() -> log.add("changed"));
    register.flag("RO", 2, Access.READ_ONLY, "");
    register.flag("W1C", 3, Access.WRITE_1_TO_CLEAR, "");
    register.flag("GO", 4, Access.SELF_CLEARING, "").onWriteOfOne(() -> log.add("go"));
    Flag hidden = register.flag("WO", 5, Access.WRITE_ONLY, "");
    mount();
    bus.write(0x1000, 1, 0);
    assertThat(bus.read(0x1000, 1)).isEqualTo(0b1000_1100);
    assertThat(log).isEmpty();
    bus.write(0x1000, 1, 0xFF);
    assertThat(bus.read(0x1000, 1)).isEqualTo(0b1000_0111);
    assertThat(hidden.isSet()).isTrue();
    assertThat(log).containsExactly("changed", "go");
  }

  @Test
  void onlyMarkedFieldsSurviveASoftReset() {
    Register register = bank.register8("A", 0, "");
    register.flag("CAUSE", 0, "").survivesSoftReset();
    register.flag("OTHER", 1, "");
    register.set(3);
    bank.reset(ResetKind.SOFT);
    assertThat(register.get()).isEqualTo(1);
    bank.reset(ResetKind.HARD);
    assertThat(register.get()).isZero();
  }

  @Test
  void paddingIsSilentButAnUnusedWordIsNot() throws BusError {
    bank.register8("A", 0, "");
    bank.notModelled("the pump", 8, 1);
    mount();
    assertThat(bus.read(0x1001, 1)).isZero();
    assertThat(bus.read(0x1009, 1)).isZero();
    bus.write(0x1004, 4, 7);
    assertThat(bus.read(0x1008, 4)).isZero();
    assertThat(log)
        .containsExactly(
            "unused-offset: write to 0x00001004, where DEV has no register.",
            "not-modelled: read of 0x00001008: the emulator has no model of the pump.");
  }

  @Test
  void aClosedGateIsABusErrorThatNamesTheRegisterAndTheBit() throws BusError {
    bank.register8("A", 0, "").resetsTo(5);
    Signal enable = new Signal("CLK.DEV_EN");
    mount().gatedBy(enable);
    assertThatThrownBy(() -> bus.write(0x1000, 1, 0))
        .isInstanceOfSatisfying(
            BusError.class,
            error ->
                assertThat(bus.describe(0x1000, true, error))
                    .isEqualTo(
                        "write to DEV.A (0x00001000) while the block's clock is off.\n"
                            + "Set CLK.DEV_EN first."));
    enable.set(true);
    assertThat(bus.read(0x1000, 1)).isEqualTo(5);
  }
}
