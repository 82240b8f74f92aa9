package dev.sec2410.internal.core.coverage;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The counts of one source file. */
final class FileCounts {
  /** One way of a decision, which is numbered within its line. */
  record Branch(int line, int decision, int way) {}

  record Function(int line, long calls) {}

  final NavigableMap<Integer, Long> lines = new TreeMap<>();
  final NavigableMap<String, Function> functions = new TreeMap<>();
  final NavigableMap<Branch, Long> branches =
      new TreeMap<>(
          Comparator.comparingInt(Branch::line)
              .thenComparingInt(Branch::decision)
              .thenComparingInt(Branch::way));

  void addLine(int line, long count) {
    lines.merge(line, count, Long::sum);
  }

  void addFunction(String name, int line, long calls) {
    functions.merge(
        name,
        new Function(line, calls),
        (one, other) ->
            new Function(Math.min(one.line(), other.line()), one.calls() + other.calls()));
  }

  void addDecision(int line, int decision, List<Long> ways) {
    for (int way = 0; way < ways.size(); way++) {
      branches.merge(new Branch(line, decision, way), ways.get(way), Long::sum);
    }
  }

  void add(FileCounts other) {
    other.lines.forEach(this::addLine);
    other.functions.forEach((name, each) -> addFunction(name, each.line(), each.calls()));
    other.branches.forEach((branch, count) -> branches.merge(branch, count, Long::sum));
  }

  /** Gives a count to the lines of functions and decisions at which no statement has begun. */
  void completeLines() {
    Map<Integer, Long> implied = decisionsByLine();
    functions.values().forEach(each -> implied.merge(each.line(), each.calls(), Math::max));
    implied.forEach(
        (line, count) -> lines.merge(line, count, (own, other) -> own == 0 ? other : own));
  }

  /** For each line with branches, how often its most frequent decision was made. */
  private Map<Integer, Long> decisionsByLine() {
    Map<Branch, Long> decisions = new HashMap<>();
    branches.forEach(
        (each, count) ->
            decisions.merge(new Branch(each.line(), each.decision(), 0), count, Long::sum));
    Map<Integer, Long> byLine = new HashMap<>();
    decisions.forEach((each, count) -> byLine.merge(each.line(), count, Math::max));
    return byLine;
  }

  /**
   * A copy that lcov 2 finds consistent. It demands that a line has run just if one of its branches
   * has, and a function just if a line has between its start and the next function's.
   */
  FileCounts reconciled() {
    FileCounts copy = new FileCounts();
    copy.add(this);
    decisionsByLine()
        .forEach((line, count) -> copy.lines.compute(line, (at, own) -> count == 0 ? count : own));
    NavigableMap<Integer, Long> callsByLine = new TreeMap<>();
    functions.values().forEach(each -> callsByLine.merge(each.line(), each.calls(), Long::sum));
    Map<Integer, Boolean> hasRun = new HashMap<>();
    copy.lines.forEach(
        (line, count) -> hasRun.merge(callsByLine.floorKey(line), count > 0, Boolean::logicalOr));
    copy.functions.replaceAll(
        (name, each) -> {
          boolean called = callsByLine.getOrDefault(each.line(), 0L) > 0;
          boolean ran = hasRun.getOrDefault(each.line(), false);
          return called == ran ? each : new Function(each.line(), ran ? 1 : 0);
        });
    return copy;
  }
}
