package dev.sec2410.internal.core.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** Finds the functions and inlined calls in .debug_info (3.3). */
final class ScopeReader {
  private static final int TAG_INLINED_SUBROUTINE = 0x1D;
  private static final int TAG_SUBPROGRAM = 0x2E;
  private static final int MOST_ORIGINS = 16;
  private static final int DEEPEST = 1000;
  private static final Scope.Function UNKNOWN = new Scope.Function("", "", null);

  private final Sections sections;
  private final NavigableMap<Long, Unit> units;
  private final Map<Long, Scope.Function> byOrigin = new HashMap<>();

  /** The units are by their offsets. */
  ScopeReader(Sections sections, NavigableMap<Long, Unit> units) {
    this.sections = sections;
    this.units = units;
  }

  /** Those of a unit that are in the image, each before the calls inlined into it. */
  List<Scope> read(Unit unit) {
    List<Scope> scopes = new ArrayList<>();
    List<@Nullable Scope> outer = new ArrayList<>();
    Scope enclosing = null;
    Cursor in = unit.children();
    while (in.hasMore()) {
      Entry entry = unit.readEntry(in);
      if (entry == null) {
        enclosing = outer.isEmpty() ? null : outer.remove(outer.size() - 1);
        continue;
      }
      Scope scope = enclosing;
      if (entry.layout.tag() == TAG_SUBPROGRAM) {
        scope = function(entry);
      } else if (entry.layout.tag() == TAG_INLINED_SUBROUTINE && enclosing != null) {
        scope = inlinedCall(entry, enclosing);
      }
      if (scope != null && scope != enclosing) {
        in.keep(384 + 2L * scope.function.linkageName().length());
        scopes.add(scope);
      }
      if (entry.layout.hasChildren()) {
        outer.add(enclosing);
        enclosing = scope;
      }
      if (outer.size() > DEEPEST) {
        throw in.damage("entries are nested more than " + DEEPEST + " deep");
      }
    }
    return scopes;
  }

  private @Nullable Scope function(Entry entry) {
    List<Range> ranges = new ArrayList<>(RangeLists.of(entry));
    ranges.removeIf(range -> !sections.isLive(range.start(), range.end()));
    if (ranges.isEmpty()) {
      return null;
    }
    Scope.Function function = describe(entry, 0);
    long start = ranges.get(0).start();
    if (start == 0 && !sections.program.hasFunctionAtZero(function.linkageName())) {
      return null;
    }
    return new Scope(function, null, null, start, List.copyOf(ranges));
  }

  private @Nullable Scope inlinedCall(Entry entry, Scope caller) {
    List<Range> ranges = new ArrayList<>(RangeLists.of(entry));
    long start = entry.address(Attribute.ENTRY_PC, ranges.isEmpty() ? -1 : ranges.get(0).start());
    ranges.removeIf(
        range ->
            range.start() >= range.end() || !sections.program.isCode(range.start(), range.end()));
    if (ranges.isEmpty() && !sections.program.isCode(start, start + 1)) {
      return null;
    }
    SourceLine call =
        entry.unit.line(
            entry.number(Attribute.CALL_FILE, -1), entry.number(Attribute.CALL_LINE, 0));
    return new Scope(describe(entry, 0), caller, call, start, List.copyOf(ranges));
  }

  /** What an entry does not say itself, its origin does, which LTO puts in another unit. */
  private Scope.Function describe(Entry entry, int hops) {
    Scope.Function origin = hops == MOST_ORIGINS ? UNKNOWN : describeAt(entry.origin(), hops + 1);
    String ownName = entry.text(Attribute.NAME);
    String name = ownName.isEmpty() ? origin.name() : ownName;
    String linkageName = entry.text(Attribute.LINKAGE_NAME);
    if (linkageName.isEmpty()) {
      linkageName = origin.linkageName().isEmpty() ? name : origin.linkageName();
    }
    SourceLine inherited = origin.declared();
    long line = entry.number(Attribute.DECL_LINE, inherited == null ? 0 : inherited.line());
    SourceLine declared = entry.unit.line(entry.number(Attribute.DECL_FILE, -1), line);
    if (declared == null && inherited != null && (int) line > 0) {
      declared = new SourceLine(inherited.path(), (int) line);
    }
    return new Scope.Function(name, linkageName, declared);
  }

  private Scope.Function describeAt(long offset, int hops) {
    Scope.Function known = byOrigin.get(offset);
    Map.Entry<Long, Unit> unit = units.floorEntry(offset);
    if (known == null && unit != null) {
      sections.keep(".debug_info", 128);
      Entry entry = unit.getValue().entryAt(offset);
      known = entry == null ? UNKNOWN : describe(entry, hops);
      byOrigin.put(offset, known);
    }
    return known == null ? UNKNOWN : known;
  }
}
