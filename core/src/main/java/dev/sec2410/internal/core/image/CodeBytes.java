package dev.sec2410.internal.core.image;

import dev.sec2410.internal.core.image.ElfLayout.Section;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The code of an ELF file at the addresses where it runs, which is not always where it loads. */
public final class CodeBytes {
  private final NavigableMap<Long, ByteBuffer> sections = new TreeMap<>();
  private final NavigableMap<Long, Boolean> codeStarts = new TreeMap<>();

  CodeBytes(ElfLayout file, Symbols symbols) {
    int index = 0;
    for (Section section : file.readSections()) {
      Map<Long, Boolean> marks = symbols.mappingOf(index++);
      // A function that is copied to RAM with the variables may be in a section of data.
      if (section.hasBytesToLoad() && (section.executable() || marks.containsValue(true))) {
        sections.put(section.address(), file.slice(section.offset(), section.size()));
        codeStarts.put(section.address(), section.executable());
        marks.forEach((position, code) -> codeStarts.put(ElfLayout.unsigned(position), code));
      }
    }
  }

  /** Whether a range lies in one section with code. */
  boolean holds(long start, long end) {
    Map.Entry<Long, ByteBuffer> section = sections.floorEntry(start);
    return section != null && start <= end && end <= section.getKey() + section.getValue().limit();
  }

  /** Whether a halfword is code, and not a literal or a table as the mapping symbols tell. */
  public boolean isInstruction(long address) {
    Map.Entry<Long, Boolean> mark = codeStarts.floorEntry(address);
    return mark != null && mark.getValue() && holds(address, address + 2);
  }

  /** A little-endian number of 1 or 2 bytes, or 0 outside the code. */
  public int read(long address, int size) {
    Map.Entry<Long, ByteBuffer> section = sections.floorEntry(address);
    if (section == null || !holds(address, address + size)) {
      return 0;
    }
    int offset = (int) (address - section.getKey());
    int low = section.getValue().get(offset) & 0xFF;
    return size == 1 ? low : low | (section.getValue().get(offset + 1) & 0xFF) << 8;
  }
}
