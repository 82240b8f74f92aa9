package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Allowance.Limit;
import dev.sec2410.internal.core.image.Definition.Binding;
import dev.sec2410.internal.core.image.ElfLayout.Section;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import net.fornwall.jelf.ElfSectionHeader;
import net.fornwall.jelf.ElfSymbol;
import net.fornwall.jelf.ElfSymbolTableSection;

/** Reads an ELF symbol table, and decides which of its symbols may describe an address. */
final class ElfSymbols {
  private static final String PART = "symbol table";
  private static final int ENTRY_SIZE = 16;
  private static final short SHN_ABS = (short) 0xFFF1;
  private static final Pattern MAPPING_SYMBOL = Pattern.compile("\\$[atd](\\..*)?");
  private static final Pattern BOUNDARY_NAME = Pattern.compile("_+[se]text|_.+_(start|end)_*");

  private record Entry(ElfSymbol raw, String name, boolean fromSource) {}

  private final ElfLayout layout;
  private final List<Section> sections;
  private final ByteBuffer strings;

  /** Whether code or data starts at each mapping symbol, by {@link #position}. */
  private final NavigableMap<Long, Boolean> codeStarts = new TreeMap<>();

  private final Allowance allowance;

  private ElfSymbols(ElfLayout layout, List<Section> sections, Section table, Allowance allowance) {
    this.allowance = allowance;
    this.layout = layout;
    this.sections = sections;
    layout.requireInFile(PART, table.offset(), table.size());
    if (table.entrySize() != ENTRY_SIZE) {
      throw layout.damaged(PART, "its entries are not of " + ENTRY_SIZE + " bytes");
    }
    long entries = table.size() / ENTRY_SIZE;
    allowance.spend(
        Limit.SYMBOLS, entries, layout.name(), () -> "has " + Words.amount(entries, "symbol"));
    int link = table.link();
    if (link < 0
        || link >= sections.size()
        || sections.get(link).type() != ElfSectionHeader.SHT_STRTAB) {
      throw layout.damaged(PART, "it has no string table");
    }
    Section names = sections.get(link);
    layout.requireInFile("string table", names.offset(), names.size());
    strings = layout.slice(names.offset(), names.size());
  }

  static Symbols read(ElfLayout layout, List<Section> sections, Allowance allowance) {
    for (int i = 0; i < sections.size(); i++) {
      if (sections.get(i).type() == ElfSectionHeader.SHT_SYMTAB) {
        return new ElfSymbols(layout, sections, sections.get(i), allowance).readTable(i);
      }
    }
    return Symbols.NONE;
  }

  private Symbols readTable(int index) {
    List<Entry> entries = new ArrayList<>();
    boolean inSourceFile = true;
    for (ElfSymbol raw : ((ElfSymbolTableSection) layout.elf().getSection(index)).symbols) {
      String name = nameOf(raw);
      if (raw.getType() == ElfSymbol.STT_FILE) {
        // GNU ld lists the symbols that it made local under a file with no name.
        inSourceFile = !name.isEmpty();
      } else if (MAPPING_SYMBOL.matcher(name).matches()) {
        codeStarts.put(position(raw), name.charAt(1) != 'd');
      } else if (!name.isEmpty() && raw.getType() <= ElfSymbol.STT_FUNC && isDefined(raw)) {
        boolean plainLocal = raw.getBinding() == ElfSymbol.BINDING_LOCAL && raw.st_other == 0;
        entries.add(new Entry(raw, name, inSourceFile && plainLocal));
      }
    }
    return new Symbols(entries.stream().map(this::define).toList(), codeStarts);
  }

  private String nameOf(ElfSymbol raw) {
    int start = raw.st_name;
    int end = start;
    while (end >= 0 && end < strings.limit() && strings.get(end) != 0) {
      end++;
    }
    if (start != 0 && (end < 0 || end >= strings.limit())) {
      throw layout.damaged(PART, "a name lies outside the string table");
    }
    // Names may share their bytes, so a small file could otherwise fill the heap.
    allowance.spend(
        Limit.NAME_BYTES,
        end - start,
        layout.name(),
        () -> "its symbols' names take too much room");
    return new String(strings.array(), strings.arrayOffset() + start, end - start, UTF_8);
  }

  private boolean isDefined(ElfSymbol raw) {
    return raw.st_shndx == SHN_ABS || (raw.st_shndx > 0 && raw.st_shndx < sections.size());
  }

  private Definition define(Entry entry) {
    ElfSymbol raw = entry.raw();
    boolean function = raw.getType() == ElfSymbol.STT_FUNC;
    int address = (int) raw.st_value & (function ? ~1 : ~0);
    Symbol symbol = new Symbol(entry.name(), address, (int) raw.st_size, function);
    Binding binding =
        switch (raw.getBinding()) {
          case ElfSymbol.BINDING_LOCAL -> Binding.LOCAL;
          case ElfSymbol.BINDING_WEAK -> Binding.WEAK;
          default -> Binding.GLOBAL;
        };
    return new Definition(symbol, binding, layout.name(), reach(entry, symbol));
  }

  private long reach(Entry entry, Symbol symbol) {
    if (entry.raw().st_shndx == SHN_ABS) {
      return symbol.start();
    }
    Section section = sections.get(entry.raw().st_shndx);
    long sectionEnd = section.address() + section.size();
    boolean inside = section.address() <= symbol.start() && symbol.start() < sectionEnd;
    if (!section.allocated() || !inside || isFromLinkerScript(entry, section)) {
      return symbol.start();
    }
    return symbol.size() == 0 ? sectionEnd : symbol.end();
  }

  /**
   * ELF does not tell a script's symbols from global assembly labels without a type. Such a symbol
   * counts as a label only if it points at code and is not named like the boundary of a section.
   */
  private boolean isFromLinkerScript(Entry entry, Section section) {
    ElfSymbol raw = entry.raw();
    if (raw.getType() != ElfSymbol.STT_NOTYPE || raw.st_size != 0 || entry.fromSource()) {
      return false;
    }
    Map.Entry<Long, Boolean> mapping = codeStarts.floorEntry(position(raw));
    boolean data = mapping != null && mapping.getKey() >> 32 == raw.st_shndx && !mapping.getValue();
    return data || !section.executable() || BOUNDARY_NAME.matcher(entry.name()).matches();
  }

  /** Orders symbols by section, then by address. */
  private static long position(ElfSymbol raw) {
    return ((long) raw.st_shndx << 32) | ElfLayout.unsigned(raw.st_value);
  }
}
