package dev.sec2410.internal.core.coverage;

import dev.sec2410.internal.core.cpu.Conditions;
import dev.sec2410.internal.core.dwarf.DebugInfo;
import dev.sec2410.internal.core.dwarf.Scope;
import dev.sec2410.internal.core.dwarf.Sequence;
import dev.sec2410.internal.core.dwarf.SourceLine;
import dev.sec2410.internal.core.isa.FlagUpdate;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the counts of one sequence's instructions to lines and branches. A line has the places
 * where its statements begin, and the code that continues them. What the compiler has moved away
 * from there may run although the statement does not.
 */
final class SequenceCount {
  private static final int MOST_INLINED = 32;

  /** One copy of a line. There are several if its function is inlined. */
  private record Copy(SourceLine line, @Nullable Scope function) {}

  /** A statement that begins at an instruction of another line. */
  private record Mark(Copy copy, Flow.Block block, long runs) {}

  private final DebugInfo info;
  private final List<Sequence.Row> rows;
  private final Flow flow;
  private final Counters counters;
  private final SourceCounts result;
  private final Map<Copy, LineGraph> graphs = new HashMap<>();
  private final Map<Copy, Integer> decisionsSoFar = new HashMap<>();

  /** By all their instructions, for the lines to which the compiler has given no statement. */
  private final Map<Copy, LineGraph> bare = new HashMap<>();

  private final Set<SourceLine> withStatements = new HashSet<>();

  /** Of the latest statement. It counts only if no code of the line's own follows. */
  private @Nullable Mark mark;

  // Of the instruction in hand.
  private final List<Copy> lines = new ArrayList<>();
  private int nextRow;
  private @Nullable SourceLine line;
  private @Nullable Copy statement;
  private @Nullable Copy comparison;
  private int itState;

  /** Each line's runs on either condition of the present IT block. */
  private final Map<Copy, long[]> eitherWay = new HashMap<>();

  SequenceCount(
      DebugInfo info, Sequence sequence, Flow flow, Counters counters, SourceCounts result) {
    this.info = info;
    rows = sequence.rows();
    this.flow = flow;
    this.counters = counters;
    this.result = result;
  }

  void count() {
    for (Flow.Block block : flow.blocks) {
      comparison = null;
      flow.forEach(block.start(), block.end(), (next, address) -> visit(block, next, address));
    }
    settleMark();
    bare.keySet().removeIf(copy -> withStatements.contains(copy.line()));
    graphs.putAll(bare);
    graphs.forEach(
        (copy, graph) -> result.of(copy.line()).addLine(copy.line().line(), graph.count()));
  }

  private void visit(Flow.Block block, Instruction instruction, long address) {
    passRowsUpTo(address);
    if (nextRow > 0 && rows.get(nextRow - 1).address() != address && flow.isSkippedTo(address)) {
      // Code without a row of its own, where ways meet, does not continue just one of them.
      statement = null;
    }
    countDecision(instruction, address);
    if (instruction.op() == Op.IT) {
      // It has the line of the first instruction that it governs, which need not run.
      itState = instruction.imm();
      eitherWay.clear();
      return;
    }
    if (statement != null && statement.line().equals(line)) {
      lines.add(statement);
      mark = null;
    } else if (statement != null && lines.remove(statement)) {
      mark = new Mark(statement, block, runs(statement, address));
    }
    for (Copy copy : lines) {
      graphOf(graphs, copy).add(block, runs(copy, address));
    }
    lines.clear();
    if (line != null && instruction.op() != Op.NOP) {
      Copy own = copyOf(line, address);
      graphOf(bare, own).add(block, runs(own, address));
    }
    if (itState == 0 && instruction.flagUpdate() != FlagUpdate.NEVER && line != null) {
      comparison = copyOf(line, address);
    }
    itState = Conditions.advance(itState);
  }

  private static LineGraph graphOf(Map<Copy, LineGraph> all, Copy copy) {
    return all.computeIfAbsent(copy, unknown -> new LineGraph());
  }

  private void settleMark() {
    if (mark != null) {
      graphOf(graphs, mark.copy()).add(mark.block(), mark.runs());
      mark = null;
    }
  }

  /** A line with code on both conditions of an IT block has run whenever either has. */
  private long runs(Copy copy, long address) {
    if (itState == 0) {
      return counters.executed(address);
    }
    long[] runs = eitherWay.computeIfAbsent(copy, unknown -> new long[2]);
    runs[itState >> 4 & 1] = counters.executed(address);
    return runs[0] + runs[1];
  }

  private void passRowsUpTo(long address) {
    for (; nextRow < rows.size() && rows.get(nextRow).address() <= address; nextRow++) {
      Sequence.Row row = rows.get(nextRow);
      line = row.line();
      if (row.statement() && line != null) {
        settleMark();
        withStatements.add(line);
        statement = copyOf(line, address);
        if (row.address() == address) {
          lines.add(statement);
        }
      }
    }
  }

  /** The line belongs to the function around the address that is declared last before it. */
  private Copy copyOf(SourceLine source, long address) {
    Scope owner = null;
    int latest = 0;
    Scope scope = info.scopeAt((int) address).orElse(null);
    for (int depth = 0; scope != null && depth < MOST_INLINED; depth++) {
      SourceLine declared = scope.function.declared();
      if (declared != null
          && declared.line() > latest
          && declared.line() <= source.line()
          && declared.path().equals(source.path())) {
        owner = scope;
        latest = declared.line();
      }
      scope = scope.caller;
    }
    return new Copy(source, owner);
  }

  /** Decisions are numbered within a copy of their line, so that those of all copies add up. */
  private void countDecision(Instruction instruction, long address) {
    List<Long> ways = flow.decisions(instruction, address);
    if (ways.isEmpty()) {
      return;
    }
    Copy copy = line == null ? statement : copyOf(line, address);
    if (instruction.op() == Op.IT && comparison != null) {
      copy = comparison;
    }
    if (copy != null) {
      int number = decisionsSoFar.merge(copy, 1, Integer::sum) - 1;
      result.of(copy.line()).addDecision(copy.line().line(), number, ways);
    }
  }
}
