package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.register.Access;
import dev.sec2410.internal.core.register.Bits;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterWindow;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Peripheral registers and their fields as text, read without a side effect. */
final class RegisterListing {
  private RegisterListing() {}

  /** Lists the blocks for an empty name, else a {@code BLOCK} or explains a {@code BLOCK.REG}. */
  static String of(Bus bus, String name) {
    List<Region> blocks =
        bus.regions().stream().filter(region -> !registersOf(region).isEmpty()).toList();
    if (name.isEmpty()) {
      return blocks.stream().map(RegisterListing::heading).collect(Collectors.joining());
    }
    List<String> parts = List.of(name.split("\\.", 2));
    StringBuilder text = new StringBuilder();
    for (Region block : named(blocks, Region::name, parts.get(0), "block")) {
      text.append(heading(block));
      if (parts.size() == 1) {
        registersOf(block).forEach(register -> text.append(summary(register)));
      } else {
        named(registersOf(block), Register::name, parts.get(1), "register")
            .forEach(register -> text.append(explanation(block, register)));
      }
    }
    return text.toString();
  }

  private static <T> List<T> named(
      List<T> all, Function<T, String> names, String name, String what) {
    List<T> found = all.stream().filter(each -> names.apply(each).equalsIgnoreCase(name)).toList();
    if (found.isEmpty()) {
      String choices = all.stream().map(names).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          "There is no " + what + " '" + name + "'; there is " + choices + ".");
    }
    return found;
  }

  private static List<Register> registersOf(Region region) {
    return region.device() instanceof RegisterWindow window ? window.bank().registers() : List.of();
  }

  private static String heading(Region block) {
    return row(
        "%-10s %s  %s%s",
        block.name(),
        Words.hex(block.base()),
        ((RegisterWindow) block.device()).bank().description(),
        block.isClocked() ? "" : " (its clock is off)");
  }

  private static String summary(Register register) {
    String fields =
        register.fields().stream()
            .filter(field -> isReadable(register, field))
            .map(field -> field.name() + "=" + value(register, field))
            .collect(Collectors.joining(" "));
    return row("  %-20s %-10s  %s", register.name(), value(register), fields);
  }

  private static String explanation(Region block, Register register) {
    StringBuilder text = new StringBuilder();
    String address = Words.hex(block.base() + register.offset());
    text.append(
        row(
            "  %s (%s) = %s  %s",
            register.name(), address, value(register), register.description()));
    for (Field field : register.fields()) {
      Bits bits = field.bits();
      text.append(
          row(
              "    %5s  %-20s %-10s  %s",
              bits.high() == bits.low() ? bits.low() : bits.high() + ":" + bits.low(),
              field.name(),
              isReadable(register, field) ? value(register, field) : "write-only",
              field.description()));
    }
    return text.toString();
  }

  private static boolean isReadable(Register register, Field field) {
    return register.isReadable() && field.access() != Access.WRITE_ONLY;
  }

  private static String value(Register register) {
    return register.isReadable()
        ? "0x" + Words.hex(register.peek()).substring(10 - 2 * register.size())
        : "write-only";
  }

  private static String value(Register register, Field field) {
    int value = field.from(register.peek());
    return value >= 0 && value < 10
        ? Integer.toString(value)
        : String.format(Locale.ROOT, "0x%X", value);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String row(String format, Object... values) {
    return String.format(Locale.ROOT, format, values).stripTrailing() + "\n";
  }
}
