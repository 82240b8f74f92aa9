package dev.sec2410.internal.core.dwarf;

import java.nio.ByteBuffer;
import java.util.Optional;

/** What the rest of an executable file tells of its debug information. */
public interface Program {
  /** A section's bytes as they are in the file, perhaps behind an ELF compression header. */
  record Section(ByteBuffer bytes, boolean compressed) {}

  String name();

  /**
   * The section of this name.
   *
   * @throws IllegalArgumentException with the cause, if it cannot be read
   */
  Optional<Section> section(String name);

  /** Whether a range lies in one section that holds code. */
  boolean isCode(long start, long end);

  /** Whether the symbol table has a function of this name at address 0. */
  boolean hasFunctionAtZero(String name);

  /** Whether there is code at address 0, and a run of whole functions from there can end here. */
  boolean endsCodeFromZero(long end);
}
