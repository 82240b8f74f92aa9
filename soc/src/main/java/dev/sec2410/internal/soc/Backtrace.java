package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.CoreDump;
import dev.sec2410.internal.core.cpu.FaultRecord;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.dwarf.FrameRule;
import dev.sec2410.internal.core.dwarf.Scope;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Decoder;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.unwind.CallStack;
import dev.sec2410.internal.core.unwind.Code;
import dev.sec2410.internal.core.unwind.Unwinder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** Puts one call stack into words. Each of its lines is indented, and follows a line break. */
final class Backtrace implements Code {
  private static final int FIRST_LINES = 16;
  private static final int LAST_LINES = 8;
  private static final int LONGEST_RECURSION = 8;
  private static final int MOST_INLINED = 32;
  private static final int LONGEST_NAME = 120;

  private final Narrator narrator;
  private final Firmware firmware;
  private final Bus bus;
  private final List<String> lines = new ArrayList<>();

  Backtrace(Narrator narrator, Firmware firmware, Bus bus) {
    this.narrator = narrator;
    this.firmware = firmware;
    this.bus = bus;
  }

  String ofFault(FaultRecord fault) {
    addInstruction(fault.address(), narrator.disassembly(fault.address()));
    if (fault.branch() != 0) {
      addInstruction(fault.branch(), narrator.disassembly(fault.branch()));
    }
    if (fault.dump().isKnown()) {
      addFrames(
          fault.branch() != 0
              ? Unwinder.unwindBranch(fault.dump(), this, fault.branch())
              : Unwinder.unwind(fault.dump(), this),
          1);
    }
    return text();
  }

  String ofDiagnostic(int address) {
    addInstruction(address, "");
    return text();
  }

  /** Nothing, if it would only repeat the place of the innermost frame. */
  String ofPosition(CoreDump dump, boolean asleep) {
    int next = dump.register(Instruction.PC);
    boolean waits =
        asleep
            && instructionAt(next - 2)
                .filter(last -> last.op() == Op.WFI || last.op() == Op.WFE)
                .isPresent();
    lines.addAll(sourceFrames(waits ? next - 2 : next));
    CallStack stack = Unwinder.unwind(dump, this);
    if (stack.frames().size() > 1 || !lines.isEmpty()) {
      addFrames(stack, lines.isEmpty() ? 0 : 1);
    }
    return text();
  }

  String ofAddress(int address) {
    lines.addAll(sourceFrames(address));
    return text();
  }

  private void addInstruction(int address, String disassembly) {
    List<String> frames = sourceFrames(address);
    if (frames.isEmpty()) {
      lines.add("at " + narrator.place(address) + disassembly);
    } else {
      lines.add(frames.get(0) + ", " + Words.hex(address) + disassembly);
      lines.addAll(frames.subList(1, frames.size()));
    }
  }

  private void addFrames(CallStack stack, int first) {
    for (CallStack.Frame frame : stack.frames().subList(first, stack.frames().size())) {
      if (frame.interruptedBy() != 0) {
        lines.add("where " + narrator.exceptionName(frame.interruptedBy()) + " interrupted");
      }
      int start = lines.size();
      lines.addAll(sourceFrames(frame.place()));
      if (lines.size() == start) {
        lines.add("at " + (frame.calling() ? caller(frame) : narrator.place(frame.address())));
      }
      if (frame.guessed()) {
        lines.set(start, lines.get(start) + ", a guess from LR");
      }
    }
    // Without symbols there is no stack to miss.
    if (!stack.gap().isEmpty() && !firmware.symbols().isEmpty()) {
      lines.add("(its callers are unknown: " + stack.gap() + ")");
    }
  }

  private String caller(CallStack.Frame frame) {
    return name(frame.place()) + " (returning to " + Words.hex(frame.address()) + ")";
  }

  private String name(int address) {
    String label =
        narrator.symbolAt(address).map(each -> narrator.label(each.address())).orElse("");
    return label.isEmpty() ? Words.hex(address) : label;
  }

  /** A line for the function at an address, and one for each that it is inlined into. */
  private List<String> sourceFrames(int address) {
    List<String> frames = new ArrayList<>();
    Optional<String> source = narrator.source(address);
    Scope scope = firmware.lookUp(info -> info.scopeAt(address)).orElse(null);
    if (scope == null) {
      source.ifPresent(line -> frames.add("at " + name(address) + " (" + line + ")"));
    }
    for (; scope != null && frames.size() < MOST_INLINED; scope = scope.caller) {
      String name = scope.function.name().isEmpty() ? name(address) : scope.function.name();
      frames.add("at " + cut(name) + source.map(line -> " (" + cut(line) + ")").orElse(""));
      source = Optional.ofNullable(scope.call).map(Object::toString);
    }
    if (scope != null) {
      frames.add("(further inlined calls left out)");
    }
    return frames;
  }

  private static String cut(String text) {
    return text.length() > LONGEST_NAME
        ? "..." + text.substring(text.length() - LONGEST_NAME)
        : text;
  }

  private String text() {
    List<String> shown = foldRecursion();
    int omitted = shown.size() - FIRST_LINES - LAST_LINES;
    if (omitted > 1) {
      shown.subList(FIRST_LINES, FIRST_LINES + omitted).clear();
      shown.add(FIRST_LINES, "(" + Words.amount(omitted, "line") + " left out)");
    }
    return shown.stream().map(line -> "\n  " + line).collect(Collectors.joining());
  }

  private List<String> foldRecursion() {
    List<String> folded = new ArrayList<>();
    int next = 0;
    while (next < lines.size()) {
      int length = 1;
      while (length <= LONGEST_RECURSION && repeats(next, length) < 2) {
        length++;
      }
      if (length > LONGEST_RECURSION) {
        folded.add(lines.get(next++));
      } else {
        int repeats = repeats(next, length);
        folded.addAll(lines.subList(next, next + length));
        String what = length == 1 ? "that frame" : "those " + length + " frames";
        folded.add("(" + what + " " + Words.count(repeats) + " more times)");
        next += length * (repeats + 1);
      }
    }
    return folded;
  }

  /** How often some lines come again straight after themselves. */
  private int repeats(int start, int length) {
    int end = start + length;
    while (end < lines.size() && lines.get(end).equals(lines.get(end - length))) {
      end++;
    }
    return (end - start) / length - 1;
  }

  @Override
  public Optional<FrameRule> ruleAt(int address) {
    return firmware.lookUp(info -> info.ruleAt(address));
  }

  /** Whether or not the core could fetch it now. */
  @Override
  public Optional<Instruction> instructionAt(int address) {
    OptionalInt first = halfword(address);
    return first.isEmpty()
        ? Optional.empty()
        : Optional.of(Decoder.decode(first.getAsInt(), halfword(address + 2).orElse(0)));
  }

  private OptionalInt halfword(int address) {
    Region region = bus.regionAt(address);
    Memory memory = region == null ? null : region.device().contents();
    return region == null || memory == null || (address & 1) != 0
        ? OptionalInt.empty()
        : OptionalInt.of(memory.peek(region.offsetIn(memory, address), 2));
  }

  @Override
  public OptionalInt functionAt(int address) {
    return narrator.symbolAt(address).filter(Symbol::function).stream()
        .mapToInt(Symbol::address)
        .findFirst();
  }

  /** The reset handler may have been entered from the boot ROM, with anything in LR. */
  @Override
  public boolean isOutermost(int address) {
    return List.of("main", "Reset_Handler").contains(name(address));
  }
}
