package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sec2410.internal.core.dwarf.DebugInfo;
import dev.sec2410.internal.core.dwarf.Program;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.fornwall.jelf.ElfSectionHeader;

/** An ELF file as the reader of its debug information sees it. */
final class ElfProgram implements Program {
  private static final int SHF_COMPRESSED = 0x800;

  private final ElfLayout file;
  private final List<ElfLayout.Section> sections;
  private final CodeBytes code;
  private final Set<String> namesAtZero = new HashSet<>();
  private final Set<Long> boundaries = new HashSet<>();
  private long sizeAtZero;

  ElfProgram(ElfLayout file, Symbols symbols) {
    this.file = file;
    sections = file.readSections();
    code = new CodeBytes(file, symbols);
    for (Symbol symbol : symbols.all()) {
      if (symbol.function()) {
        boundaries.add(symbol.end());
      }
      if (symbol.function() && symbol.address() == 0) {
        namesAtZero.add(withoutSuffix(symbol.name()));
        sizeAtZero = Math.max(sizeAtZero, symbol.end());
      }
    }
  }

  /** Here, since to verify this line the JVM loads the reader's interface. */
  DebugInfo readDebugInfo(long room) {
    return new DebugInfo(this, room);
  }

  /** GCC names the copies of a function like {@code send.constprop.0}. */
  private static String withoutSuffix(String name) {
    int dot = name.indexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  @Override
  public String name() {
    return Phrases.oneLine(file.name());
  }

  @Override
  public Optional<Section> section(String name) {
    int table = file.elf().e_shstrndx;
    if (table <= 0 || table >= sections.size()) {
      return Optional.empty();
    }
    ByteBuffer names = contents(sections.get(table), "the table of section names");
    ByteBuffer wanted = ByteBuffer.wrap((name + "\0").getBytes(US_ASCII));
    return sections.stream()
        .filter(each -> each.name() >= 0 && each.name() <= names.limit() - wanted.limit())
        .filter(each -> names.slice(each.name(), wanted.limit()).equals(wanted))
        .filter(each -> each.type() != ElfSectionHeader.SHT_NOBITS)
        .findFirst()
        .map(each -> new Section(contents(each, "it"), (each.flags() & SHF_COMPRESSED) != 0));
  }

  private ByteBuffer contents(ElfLayout.Section section, String what) {
    if (!file.holds(section.offset(), section.size())) {
      throw new IllegalArgumentException(what + " lies beyond the end of the file");
    }
    return file.slice(section.offset(), section.size());
  }

  @Override
  public boolean isCode(long start, long end) {
    return code.holds(start, end);
  }

  @Override
  public boolean hasFunctionAtZero(String name) {
    return namesAtZero.contains(withoutSuffix(name));
  }

  /** Assembly may have no sizes, and its literals may follow the end of its last function. */
  @Override
  public boolean endsCodeFromZero(long end) {
    return code.isInstruction(0)
        && end >= sizeAtZero
        && (sizeAtZero == 0 || boundaries.contains(end) || !code.isInstruction(end - 2));
  }
}
