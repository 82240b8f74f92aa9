package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.core.diagnostic.Words.hex;
import static dev.sec2410.internal.soc.MemoryMap.BUFFER_RAM;
import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.DATA_RAM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;

import dev.sec2410.internal.core.image.Area;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** The first two words of a vector table, and what the ROM asks of them. */
record Vectors(int stack, int reset) {
  static final int SIZE = 8;
  private static final Area WINDOW = new Area("SPI window", SPI_FLASH.base(), 16 << 20);

  static Vectors at(byte[] bytes, int offset) {
    return new Vectors(Block.fields(bytes).getInt(offset), Block.fields(bytes).getInt(offset + 4));
  }

  boolean hasStack() {
    return Stream.of(DATA_RAM, CODE_RAM, BUFFER_RAM).anyMatch(ram -> ram.contains(stack - 1));
  }

  /** Why the ROM would refuse them at the start of a plain image. */
  Optional<String> plainProblem() {
    return problem(
        address -> WINDOW.contains(address) || CODE_RAM.contains(address),
        "neither the SPI flash nor code RAM");
  }

  Optional<String> problem(IntPredicate isCode, String elsewhere) {
    if (!hasStack()) {
      return Optional.of("its stack pointer, " + hex(stack) + ", is in no RAM");
    }
    if ((reset & 1) == 0) {
      return Optional.of("its reset vector, " + hex(reset) + ", lacks the Thumb bit");
    }
    return isCode.test(reset - 1)
        ? Optional.empty()
        : Optional.of("its reset vector, " + hex(reset) + ", points at " + elsewhere);
  }

  @Override
  public String toString() {
    return "stack pointer " + hex(stack) + ", reset vector " + hex(reset);
  }
}
