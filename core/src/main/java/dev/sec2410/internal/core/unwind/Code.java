package dev.sec2410.internal.core.unwind;

import dev.sec2410.internal.core.dwarf.FrameRule;
import dev.sec2410.internal.core.isa.Instruction;
import java.util.Optional;
import java.util.OptionalInt;

/** What an {@link Unwinder} must know of the firmware. */
public interface Code {
  Optional<FrameRule> ruleAt(int address);

  Optional<Instruction> instructionAt(int address);

  /** The start of the function around an address, by the symbols. */
  OptionalInt functionAt(int address);

  /** Whether the callers of the code at an address are of no interest, as those of main are. */
  boolean isOutermost(int address);
}
