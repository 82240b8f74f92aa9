package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;

import dev.sec2410.internal.core.diagnostic.Words;
import java.util.List;
import java.util.Optional;

/** What an image loads and starts, in the clear. The array is shared: leave it unchanged. */
@SuppressWarnings("ArrayRecordComponent")
record Program(List<Section> sections, int vectorTable, byte[] payload) {
  private static final int ALIGNMENT = 128;

  /** The start of the vector table. The sections must lie within the payload. */
  Optional<Vectors> vectors() {
    return sections.stream()
        .filter(section -> section.holds(vectorTable, Vectors.SIZE))
        .findFirst()
        .map(each -> Vectors.at(payload, (int) each.place() + (vectorTable - each.address())));
  }

  /** Why the ROM would refuse the vector table. */
  Optional<String> vectorProblem() {
    if (vectorTable % ALIGNMENT != 0) {
      return Optional.of("its address is no multiple of " + ALIGNMENT);
    }
    Optional<Vectors> vectors = vectors();
    return vectors.isEmpty()
        ? Optional.of("no section holds its first " + Words.amount(Vectors.SIZE, "byte"))
        : vectors.get().problem(this::executes, "no section in code RAM or in place");
  }

  private boolean executes(int address) {
    return sections.stream()
        .anyMatch(each -> each.holds(address, 1) && (!each.copied() || each.liesIn(CODE_RAM)));
  }
}
