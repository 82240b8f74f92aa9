package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.cpu.SpecialRegisters;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.soc.Machine;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The core's registers by the numbers of the target description, as little-endian words. */
final class TargetRegisters {
  private static final List<String> PROFILE =
      List.of("r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 r10 r11 r12 sp lr pc xpsr".split(" "));
  private static final List<String> SYSTEM =
      List.of("msp", "psp", "primask", "basepri", "faultmask", "control");
  private static final List<Integer> SPECIAL =
      List.of(
          SpecialRegisters.MSP,
          SpecialRegisters.PSP,
          SpecialRegisters.PRIMASK,
          SpecialRegisters.BASEPRI,
          SpecialRegisters.FAULTMASK,
          SpecialRegisters.CONTROL);
  private static final int XPSR = PROFILE.size() - 1;
  private static final int COUNT = PROFILE.size() + SYSTEM.size();

  /** Without an ABI, a GDB for many targets would take the firmware for a Linux program. */
  static final String DESCRIPTION =
      "<?xml version=\"1.0\"?><!DOCTYPE target SYSTEM \"gdb-target.dtd\"><target version=\"1.0\">"
          + "<architecture>arm</architecture><osabi>none</osabi>"
          + feature("m-profile", PROFILE)
          + feature("m-system", SYSTEM)
          + "</target>";

  private final Machine machine;
  private final DebugAccess core;

  TargetRegisters(Machine machine) {
    this.machine = machine;
    core = machine.cpu.debug();
  }

  private static String feature(String name, List<String> registers) {
    return registers.stream()
        .map(each -> "<reg name=\"" + each + "\" bitsize=\"32\" type=\"" + type(each) + "\"/>")
        .collect(
            Collectors.joining(
                "", "<feature name=\"org.gnu.gdb.arm." + name + "\">", "</feature>"));
  }

  private static String type(String register) {
    return register.equals("pc") ? "code_ptr" : register.endsWith("sp") ? "data_ptr" : "uint32";
  }

  byte[] readAll() {
    byte[] all = new byte[4 * COUNT];
    IntStream.range(0, COUNT).forEach(number -> words(all).putInt(4 * number, get(number)));
    return all;
  }

  /** Writes only those that differ, so that a new SP is not undone by the old MSP. */
  void writeAll(byte[] bytes) {
    requireWords(bytes, COUNT);
    ByteBuffer old = words(readAll());
    for (int number = 0; number < COUNT; number++) {
      if (words(bytes).getInt(4 * number) != old.getInt(4 * number)) {
        set(number, words(bytes).getInt(4 * number));
      }
    }
  }

  byte[] read(int number) {
    return words(new byte[4]).putInt(get(number)).array();
  }

  void write(int number, byte[] bytes) {
    requireWords(bytes, 1);
    set(number, words(bytes).getInt());
  }

  private int get(int number) {
    if (number < 0 || number >= COUNT) {
      throw new IllegalArgumentException("there is no register " + number);
    } else if (number < XPSR) {
      return core.register(number);
    }
    return number == XPSR ? core.xpsr() : core.special(SPECIAL.get(number - PROFILE.size()));
  }

  /** An unchanged value is no change: to write PC would refill the pipeline, and wake the core. */
  private void set(int number, int value) {
    if (get(number) != (number == Instruction.PC ? value & ~1 : value)) {
      machine.changes.make(() -> put(number, value));
    }
  }

  private void put(int number, int value) {
    if (number < XPSR) {
      core.setRegister(number, value);
    } else if (number == XPSR) {
      core.setXpsr(value);
    } else {
      core.setSpecial(SPECIAL.get(number - PROFILE.size()), value);
    }
  }

  private static void requireWords(byte[] bytes, int count) {
    if (bytes.length != 4 * count) {
      throw new IllegalArgumentException("the registers have " + 4 * count + " bytes");
    }
  }

  private static ByteBuffer words(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
