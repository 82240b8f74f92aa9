package dev.sec2410.scenario;

import dev.sec2410.Board;
import dev.sec2410.CoreRegister;
import dev.sec2410.Sec2410;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.MemoryMap;
import dev.sec2410.internal.soc.text.Numbers;
import dev.sec2410.internal.soc.text.YamlNode;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A variable, a peripheral's register, an address, or a register of the core such as $r0. */
final class Place {
  private static final Map<String, CoreRegister> CORE =
      Stream.of(CoreRegister.values())
          .collect(
              Collectors.toUnmodifiableMap(
                  each -> "$" + each.name().toLowerCase(Locale.ROOT), each -> each));

  private final String name;
  private final Optional<CoreRegister> register;

  Place(YamlNode node) {
    name = Form.TEXT.read(node);
    register = Optional.ofNullable(CORE.get(name.toLowerCase(Locale.ROOT)));
    if (name.startsWith("$") && register.isEmpty()) {
      throw node.error(
          SimilarNames.unknown("register of the core", name, new TreeSet<>(CORE.keySet())));
    }
  }

  /** The width of a number here: the given one, or the variable's own, or a word's. */
  int size(Run run, Optional<Integer> given) {
    int own = ownSize(run.chip);
    int size = given.orElse(own == 0 ? Integer.BYTES : own);
    if (size != 1 && size != 2 && size != 4) {
      throw new IllegalArgumentException(
          name + " has " + size + " bytes; give 'bytes', 'text' or a 'size'");
    } else if (register.isEmpty()) {
      address(run, size);
    }
    return size;
  }

  /** Zero if only the address is known. */
  private int ownSize(Sec2410 chip) {
    boolean named = register.isEmpty() && !Numbers.isNumber(name) && !name.contains("+");
    return named ? chip.readBytes(name).length : 0;
  }

  /** Refuses a length that is not all there. */
  int address(Run run, int length) {
    Sec2410 chip = run.chip;
    if (register.isPresent()) {
      throw new IllegalArgumentException(name + " holds a number, not bytes");
    }
    int own = ownSize(chip);
    if (own != 0 && length > own) {
      throw new IllegalArgumentException(name + " holds " + own + " bytes, not " + length);
    }
    int address = chip.addressOf(name);
    chip.readBytes(address, length);
    if (run.board != Board.BARE_M3 && MemoryMap.isUnused(address)) {
      // A debugger's read gives 0 there, so an expectation of 0 could not fail.
      throw new IllegalArgumentException(
          "there is no memory at " + Words.hex(address) + "; the SPI flash begins at 0x60000000");
    }
    return address;
  }

  /** Looks the name up once, since a wait reads it after every instruction. */
  IntSupplier reader(Sec2410 chip, int size) {
    if (register.isPresent()) {
      return () -> chip.register(register.get());
    }
    int address = chip.addressOf(name);
    return switch (size) {
      case 1 -> () -> chip.read8(address);
      case 2 -> () -> chip.read16(address);
      default -> () -> chip.read32(address);
    };
  }

  void write(Sec2410 chip, int size, int value) {
    if (register.isPresent()) {
      chip.setRegister(register.get(), value);
      return;
    }
    switch (size) {
      case 1 -> chip.write8(chip.addressOf(name), value);
      case 2 -> chip.write16(chip.addressOf(name), value);
      default -> chip.write32(chip.addressOf(name), value);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
