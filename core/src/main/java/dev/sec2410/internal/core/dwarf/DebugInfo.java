package dev.sec2410.internal.core.dwarf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.slf4j.LoggerFactory;

/**
 * The debug information of one image, for the code that is in it. It does not change once read, so
 * threads may share it. A damaged unit is left out, with one warning for the whole file.
 */
public final class DebugInfo {
  private final NavigableMap<Long, Sequence> sequences = new TreeMap<>();
  private final List<Scope> scopes = new ArrayList<>();
  private final RangeMap<Scope> innermost = new RangeMap<>();
  private final RangeMap<FrameRule> rules = new RangeMap<>();
  private final Optional<String> damage;
  private final long heapBytes;

  /** Reads until it has taken about this many bytes of the heap. */
  public DebugInfo(Program program, long room) {
    Sections sections = new Sections(program, room);
    readFrames(sections);
    NavigableMap<Long, Unit> units = readUnits(sections);
    List<Sequence> found = new ArrayList<>();
    Map<Long, List<String>> filesOfTables = new HashMap<>();
    for (Unit unit : units.values()) {
      sections.attempt(() -> readLines(unit, filesOfTables, found));
    }
    ScopeReader reader = new ScopeReader(sections, units);
    for (Unit unit : units.values()) {
      sections.attempt(() -> addScopes(reader.read(unit)));
    }
    addSequences(found);
    heapBytes = room - sections.room();
    damage = sections.firstDamage().map(cause -> program.name() + ": " + cause);
    damage.ifPresent(
        text ->
            LoggerFactory.getLogger(DebugInfo.class)
                .warn("{}; going on without that debug information", text));
  }

  private void readFrames(Sections sections) {
    List<List<Map.Entry<Range, FrameRule>>> atZero = new ArrayList<>();
    sections.forEachUnit(
        ".debug_frame",
        (entry, start) -> {
          List<Map.Entry<Range, FrameRule>> rows = FrameProgram.read(sections, entry);
          if (!rows.isEmpty() && rows.get(0).getKey().start() == 0) {
            atZero.add(rows);
          } else {
            rows.forEach(row -> rules.put(row.getKey(), row.getValue()));
          }
        });
    // Nothing tells a function at 0 from a discarded one of its size.
    if (atZero.size() == 1) {
      atZero.get(0).forEach(row -> rules.put(row.getKey(), row.getValue()));
    }
  }

  private static NavigableMap<Long, Unit> readUnits(Sections sections) {
    Map<Long, Map<Long, Abbreviation>> known = new HashMap<>();
    LongFunction<Map<Long, Abbreviation>> tables =
        offset ->
            known.computeIfAbsent(
                offset, at -> Abbreviation.readTable(sections.open(".debug_abbrev", at)));
    NavigableMap<Long, Unit> units = new TreeMap<>();
    sections.forEachUnit(
        ".debug_info",
        (body, start) -> units.put((long) start, new Unit(sections, start, body, tables)));
    return units;
  }

  private static void readLines(Unit unit, Map<Long, List<String>> files, List<Sequence> found) {
    long table = unit.root.number(Attribute.STMT_LIST, -1);
    List<String> known = files.get(table);
    if (known != null) {
      unit.files = known;
    } else if (table >= 0) {
      LineProgram program = new LineProgram(unit, table);
      files.put(table, unit.files);
      found.addAll(program.run());
    }
  }

  /** Of functions that the linker has folded into one, the first stays. */
  private void addScopes(List<Scope> ofUnit) {
    boolean repeated = false;
    for (Scope scope : ofUnit) {
      if (scope.caller == null) {
        repeated = innermost.get(scope.entry).isPresent();
      }
      if (!repeated) {
        scopes.add(scope);
        scope.ranges.forEach(range -> innermost.put(range, scope));
      }
    }
  }

  /** Those at address 0 come last, so that a discarded one cannot displace any other. */
  private void addSequences(List<Sequence> found) {
    Optional<SourceLine> atZero = outermostAtZero().map(scope -> scope.function.declared());
    found.sort(Comparator.comparingLong(each -> each.start() == 0 ? distance(each, atZero) : -1));
    for (Sequence sequence : found) {
      Map.Entry<Long, Sequence> before = sequences.lowerEntry(sequence.end());
      if (before == null || before.getValue().end() <= sequence.start()) {
        sequences.put(sequence.start(), sequence);
      }
    }
  }

  private Optional<Scope> outermostAtZero() {
    return scopes.stream().filter(scope -> scope.caller == null && scope.entry == 0).findFirst();
  }

  /** How far a sequence begins from where a function is declared. */
  private static long distance(Sequence sequence, Optional<SourceLine> declared) {
    SourceLine first = sequence.rows().get(0).line();
    return first != null && declared.isPresent() && declared.get().path().equals(first.path())
        ? Math.abs(first.line() - declared.get().line())
        : Long.MAX_VALUE;
  }

  public Optional<SourceLine> lineAt(int address) {
    long wanted = Integer.toUnsignedLong(address);
    Map.Entry<Long, Sequence> entry = sequences.floorEntry(wanted);
    return entry == null || wanted >= entry.getValue().end()
        ? Optional.empty()
        : Optional.ofNullable(entry.getValue().lineAt(wanted));
  }

  /** The innermost function or inlined call. */
  public Optional<Scope> scopeAt(int address) {
    return innermost.get(Integer.toUnsignedLong(address));
  }

  public Optional<FrameRule> ruleAt(int address) {
    return rules.get(Integer.toUnsignedLong(address));
  }

  /** By address. They do not overlap. */
  public List<Sequence> sequences() {
    return List.copyOf(sequences.values());
  }

  public List<Scope> scopes() {
    return List.copyOf(scopes);
  }

  /** About as much as reading it has taken. */
  public long heapBytes() {
    return heapBytes;
  }

  /** The file, the place and the cause of the first damage. */
  public Optional<String> damage() {
    return damage;
  }
}
