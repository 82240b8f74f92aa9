package dev.sec2410.internal.core.coverage;

import dev.sec2410.internal.core.cpu.Executed.Way;
import dev.sec2410.internal.core.dwarf.DebugInfo;
import dev.sec2410.internal.core.dwarf.Scope;
import dev.sec2410.internal.core.dwarf.Sequence;
import dev.sec2410.internal.core.dwarf.SourceLine;
import dev.sec2410.internal.core.image.CodeBytes;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.isa.Instruction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts the instructions of one image as they run, and gives the counts to its source. */
public final class ImageCoverage {
  private static final int MOST_CODE_MIB = 5;

  private final DebugInfo info;
  private final CodeBytes code;
  private final Counters counters;

  private ImageCoverage(DebugInfo info, CodeBytes code) {
    this.info = info;
    this.code = code;
    counters = new Counters(code, info.sequences());
  }

  /** Nothing if the image has no lines. */
  public static Optional<ImageCoverage> of(Image image) {
    Optional<DebugInfo> info = image.debug().info().filter(found -> !found.sequences().isEmpty());
    if (info.isEmpty()) {
      return Optional.empty();
    }
    long bytes = info.get().sequences().stream().mapToLong(each -> each.end() - each.start()).sum();
    if (bytes > MOST_CODE_MIB << 20) {
      throw new IllegalArgumentException(
          image.name()
              + ": its lines cover more than "
              + MOST_CODE_MIB
              + " MiB, which no chip holds");
    }
    return image.debug().code().map(code -> new ImageCoverage(info.get(), code));
  }

  /** Counts an instruction that has completed so many times, and has left PC at {@code next}. */
  public void add(int address, Instruction instruction, Way way, long times, int next) {
    counters.add(
        Integer.toUnsignedLong(address), instruction, way, times, Integer.toUnsignedLong(next));
  }

  /** The counts so far. */
  public SourceCounts counts() {
    SourceCounts result = new SourceCounts();
    Map<Long, SourceLine> firstStatements = new HashMap<>();
    Map<Long, List<Flow.Arc>> jumpsBack = new HashMap<>();
    for (Sequence sequence : info.sequences()) {
      for (Sequence.Row row : sequence.rows()) {
        if (row.statement() && row.line() != null) {
          firstStatements.putIfAbsent(row.address(), row.line());
        }
      }
      Flow flow = new Flow(sequence, code, counters);
      new SequenceCount(info, sequence, flow, counters, result).count();
      flow.blocks.stream()
          .flatMap(block -> block.exits().stream())
          .filter(arc -> arc.count() > 0 && arc.to() <= arc.from())
          .forEach(arc -> jumpsBack.computeIfAbsent(arc.to(), to -> new ArrayList<>()).add(arc));
    }
    for (Scope scope : info.scopes()) {
      SourceLine line = lineOf(scope, firstStatements.get(scope.entry));
      String name = scope.function.linkageName();
      if (line != null && !name.isEmpty() && !isPartOfItself(scope)) {
        long calls = calls(scope, jumpsBack.getOrDefault(scope.entry, List.of()));
        result.of(line).addFunction(name, line.line(), calls);
      }
    }
    result.files.values().forEach(FileCounts::completeLines);
    return result;
  }

  /** GCC says of a built-in function such as _exit that it is declared in the system's header. */
  private @Nullable SourceLine lineOf(Scope scope, @Nullable SourceLine firstStatement) {
    SourceLine declared = scope.function.declared();
    if (declared == null) {
      return info.lineAt((int) scope.entry).orElse(null);
    }
    boolean isElsewhere =
        scope.caller == null
            && firstStatement != null
            && !firstStatement.path().equals(declared.path());
    return isElsewhere ? firstStatement : declared;
  }

  /** GCC splits a function, and may then inline the second part into the first. */
  private static boolean isPartOfItself(Scope scope) {
    return scope.caller != null
        && scope.caller.function.equals(scope.function)
        && (scope.call == null || scope.call.equals(scope.function.declared()));
  }

  /** A function may begin with a loop. */
  private long calls(Scope scope, List<Flow.Arc> jumpsToEntry) {
    long laps =
        jumpsToEntry.stream()
            .filter(arc -> scope.ranges.stream().anyMatch(range -> range.contains(arc.from())))
            .mapToLong(Flow.Arc::count)
            .sum();
    return Math.max(counters.reached(scope.entry) - laps, 0);
  }
}
