package dev.sec2410.internal.soc.description;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Access.SELF_CLEARING;
import static dev.sec2410.internal.core.register.Access.WRITE_1_TO_CLEAR;
import static dev.sec2410.internal.core.register.Access.WRITE_ONLY;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.system.CoreOptions;
import java.util.ArrayList;
import java.util.List;

/** Made-up devices, with every kind of declaration. */
final class Samples {
  static final String AWKWARD = "a < b & \"c\" > d | 50%s */ /* `e` [f] _g_ H_I";

  private static final CoreOptions CORE = new CoreOptions(0x412F_C231, 32, 3);
  private static final Diagnostics SILENT = (problem, message) -> {};

  private Samples() {}

  static DeviceDescription device() {
    Bus bus = new Bus();
    List<Interrupt> interrupts = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      RegisterWindow.map(bus, 0x4000_0C00 + 0x80 * i, 0x80, timer("TIMER" + i), SILENT)
          .gatedBy(new Signal("GATES.TIMERS"));
      interrupts.add(new Interrupt("TIMER_" + i, 12 - i, 0x4000_0C00 + 0x80 * i));
    }
    RegisterWindow.map(bus, 0x4000_0E00, 0x200, new RegisterBank("FILLER", ""), SILENT);
    RegisterWindow.map(bus, 0x4000_1000, 0x400, arrays(), SILENT);
    RegisterWindow.map(bus, 0x4000_2000, 0x100, mixed(), SILENT);
    RegisterWindow.mapUnmodelled(bus, 0x4000_3000, 0x400, "USB", SILENT);
    RegisterWindow.mapUnmodelled(bus, 0x4000_4000, 0x400, "PHY", SILENT);
    interrupts.add(new Interrupt("SETUP", 5, 0x4000_3000));
    return DeviceDescription.of(CORE, List.of(new Area("data RAM", 0, 0x100)), interrupts, bus);
  }

  static DeviceDescription deviceOf(List<Interrupt> interrupts, RegisterBank... banks) {
    Bus bus = new Bus();
    for (int i = 0; i < banks.length; i++) {
      RegisterWindow.map(bus, 0x4000_0000 + 0x100 * i, 0x100, banks[i], SILENT);
    }
    return DeviceDescription.of(CORE, List.of(), interrupts, bus);
  }

  static RegisterBank timer(String name) {
    RegisterBank bank = new RegisterBank(name, "Counts");
    Register control = bank.register16("CTL", 0x0, "Controls " + name).resetsTo(0x0200);
    control.flag("PD", 9, "Power down");
    control.field("MODE", bits(3, 2), "What is counted");
    bank.register16("COUNT", 0xC, "The count").readOnly().readsFrom(() -> 0xFFFF);
    return bank;
  }

  private static RegisterBank arrays() {
    RegisterBank bank = new RegisterBank("KEYS", "Arrays");
    for (int i = 7; i >= 0; i--) {
      bank.register8("BYTES[" + i + "]", 0x01 + i, "A byte");
    }
    for (int i = 0; i < 3; i++) {
      bank.register32("WORDS[" + i + "]", 0x10 + 4 * i, "A word").flag("VALID", 31, "In use");
      bank.register16("IDS[" + i + "]", 0x20 + 2 * i, "An id").readOnly().resetsTo(0xA0 + i);
      bank.register32("SLOT[" + i + "]", 0x40 + 0x10 * i, "A slot");
      bank.register8("TAG[" + i + "]", 0x44 + 0x10 * i, "A tag");
    }
    return bank;
  }

  private static RegisterBank mixed() {
    RegisterBank bank = new RegisterBank("MIX", AWKWARD);
    Register status = bank.register8("STAT", 0x0, AWKWARD).resetsTo(0x08);
    status.flag("DONE", 0, WRITE_1_TO_CLEAR, AWKWARD);
    status.flag("GO", 1, SELF_CLEARING, "Starts");
    status.flag("STRAP", 2, READ_ONLY, "A pin").follows(() -> true);
    status.flag("SECRET", 3, WRITE_ONLY, "Hidden");
    bank.register8("RX", 0x1, "Takes a byte").readOnly().afterRead(() -> {});
    bank.register8("TX", 0x1, "Sends a byte").writeOnly().flag("END", 7, SELF_CLEARING, "Ends");
    bank.register16("CHECKED", 0x2, "").checksReads(() -> {});
    bank.register32("WHOLE", 0x4, "A word").readOnly();
    bank.register16("HIGH", 0x6, "Its high half").writeOnly();
    bank.register32("RESPONSE", 0x8, "Four bytes").readOnly();
    for (int i = 0; i < 5; i++) {
      bank.register8("COMMAND[" + i + "]", 0x8 + i, "Five bytes").writeOnly();
    }
    bank.register8("IN_PADDING", 0xD, "Where C would pad the union");
    bank.register8("LAST", 0x10, "After the union");
    bank.notModelled("the test port", 0x20, 8);
    return bank;
  }
}
