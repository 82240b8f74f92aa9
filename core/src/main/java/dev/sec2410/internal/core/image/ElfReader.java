package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.ElfLayout.unsigned;

import dev.sec2410.internal.core.image.ElfLayout.Section;
import java.util.ArrayList;
import java.util.List;
import net.fornwall.jelf.ElfSectionHeader;
import net.fornwall.jelf.ElfSegment;

/** Reads what a programmer would write from an ELF executable: file bytes, by physical address. */
final class ElfReader {
  private record Load(int index, long address, long offset, long end) {}

  private final ElfLayout layout;
  private final Pieces pieces;
  private final Allowance allowance;

  private ElfReader(ElfLayout layout, Allowance allowance) {
    this.layout = layout;
    this.allowance = allowance;
    pieces = Pieces.ofSegments(layout.name(), allowance);
  }

  static Image read(String name, byte[] content, Allowance allowance) {
    return new ElfReader(new ElfLayout(name, content), allowance).readImage();
  }

  private Image readImage() {
    List<Load> loads = readLoads();
    List<Section> sections = layout.readSections();
    List<Section> contents = sections.stream().filter(Section::hasBytesToLoad).toList();
    boolean hasSections = sections.stream().anyMatch(Section::allocated);
    if (contents.stream().allMatch(each -> each.type() == ElfSectionHeader.SHT_NOTE)
        && sections.stream().anyMatch(each -> each.executable() && each.size() > 0)) {
      throw new ImageException(
          layout.name(),
          "has no code, as after objcopy --only-keep-debug; give the file that the linker wrote");
    }
    for (Load load : loads) {
      // Linkers put the file's own headers and padding in a segment when they fit before the text.
      if (hasSections) {
        contents.forEach(each -> add(load, each.offset(), each.offset() + each.size()));
      } else {
        add(load, skipHeaders(load), load.end());
      }
    }
    List<Segment> segments = pieces.join();
    Symbols symbols = ElfSymbols.read(layout, sections, allowance);
    return new Image(layout.name(), segments, symbols, new DebugData(layout, symbols, allowance));
  }

  private List<Load> readLoads() {
    List<Load> loads = new ArrayList<>();
    for (int i = 0; i < layout.elf().e_phnum; i++) {
      ElfSegment segment = layout.elf().getProgramHeader(i);
      long offset = unsigned(segment.p_offset);
      long size = unsigned(segment.p_filesz);
      if (segment.p_type == ElfSegment.PT_LOAD && size > 0) {
        layout.requireInFile("segment " + i, offset, size);
        loads.add(new Load(i, unsigned(segment.p_paddr), offset, offset + size));
      }
    }
    return loads;
  }

  /** With no sections to go by, the zero words that follow the headers are taken for padding. */
  private long skipHeaders(Load load) {
    if (load.offset() != 0) {
      return load.offset();
    }
    long start = layout.headersEnd();
    while (start + Integer.BYTES <= load.end()
        && layout.slice(start, Integer.BYTES).getInt() == 0) {
      start += Integer.BYTES;
    }
    return start;
  }

  /** Adds the part of a range of the file that lies in a segment. */
  private void add(Load load, long from, long to) {
    long start = Math.max(from, load.offset());
    long end = Math.min(to, load.end());
    if (start < end) {
      pieces.add(
          load.index(), load.address() + start - load.offset(), layout.slice(start, end - start));
    }
  }
}
