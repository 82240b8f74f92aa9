package dev.sec2410.internal.soc.fault;

import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.soc.Machine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Notes each instruction that some functions execute, in the terms of a fault's trigger. */
public final class InstructionTrace implements AutoCloseable {
  /** The nth arrival at an address since the trace began. */
  public record Arrival(int address, long nth) {}

  private static final Symbol EVERYWHERE = new Symbol("", 0, 0xFFFF_FFFF, true);

  private final DebugAccess core;
  private final List<Symbol> functions;
  private final Map<Integer, Long> counts = new HashMap<>();
  private final List<Arrival> arrivals = new ArrayList<>();

  // The outermost call in progress, when callees count.
  private boolean inCall;
  private int callLevel;
  private int callStack;
  private int callReturn;

  /** Without any names, it notes every instruction. */
  public InstructionTrace(Machine machine, List<String> names, boolean callees) {
    core = machine.cpu.debug();
    functions =
        names.isEmpty()
            ? List.of(EVERYWHERE)
            : names.stream().map(name -> function(machine, name)).toList();
    core.trace(callees ? List.of(EVERYWHERE) : functions, this::arrive);
  }

  private static Symbol function(Machine machine, String name) {
    Symbol symbol = machine.variables.find(name);
    if (!symbol.function() || symbol.size() == 0) {
      throw new IllegalArgumentException(name + " is not a function with a size");
    }
    return symbol;
  }

  private void arrive(int address) {
    long nth = counts.merge(address, 1L, Long::sum);
    boolean own =
        functions.stream()
            .anyMatch(
                each -> Integer.compareUnsigned(address - (each.address() & ~1), each.size()) < 0);
    inCall &= !hasReturned(address);
    if (address == DebugAccess.RETURN_ADDRESS) {
      return;
    }
    if (!inCall && functions.stream().anyMatch(each -> (each.address() & ~1) == address)) {
      inCall = true;
      callLevel = core.exception();
      callStack = core.register(Instruction.SP);
      callReturn = core.register(Instruction.LR) & ~1;
    }
    if ((own || (inCall && core.exception() == callLevel))
        && arrivals.size() <= SweepSpec.MOST_RUNS) {
      arrivals.add(new Arrival(address, nth));
    }
  }

  /** A longjmp returns to no known address, so the stack tells too. */
  private boolean hasReturned(int address) {
    int above = core.register(Instruction.SP) - callStack;
    return core.exception() == callLevel && (above > 0 || (above == 0 && address == callReturn));
  }

  /** In the order of their execution. It stops one beyond the most that a campaign takes. */
  public List<Arrival> arrivals() {
    return arrivals;
  }

  @Override
  public void close() {
    core.trace(List.of(), address -> {});
  }
}
