package dev.sec2410.internal.soc.fault;

import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.soc.Machine;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Notes each instruction that some functions execute, in the terms of a fault's trigger. */
public final class InstructionTrace implements AutoCloseable {
  /** The nth arrival at an address since the trace began. */
  public record Arrival(int address, long nth) {}

  private static final Symbol EVERYWHERE = new Symbol("", 0, 0xFFFF_FFFF, true);

  private final DebugAccess core;
  private final List<Symbol> functions;
  private final Map<Integer, Long> counts = new HashMap<>();
  // The arrivals, of which there may be millions.
  private int[] addresses = new int[1024];
  private int[] nths = new int[addresses.length];
  private int size;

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
    if ((own || (inCall && core.exception() == callLevel)) && size <= SweepSpec.MOST_POINTS) {
      add(address, (int) nth);
    }
  }

  private void add(int address, int nth) {
    if (size == addresses.length) {
      int capacity = Math.min(2 * size, SweepSpec.MOST_POINTS + 1);
      addresses = Arrays.copyOf(addresses, capacity);
      nths = Arrays.copyOf(nths, capacity);
    }
    addresses[size] = address;
    nths[size++] = nth;
  }

  /** A longjmp returns to no known address, so the stack tells too. */
  private boolean hasReturned(int address) {
    int above = core.register(Instruction.SP) - callStack;
    return core.exception() == callLevel && (above > 0 || (above == 0 && address == callReturn));
  }

  /** It stops one beyond the most that a campaign takes. */
  public int size() {
    return size;
  }

  /** In the order of their execution. */
  public Arrival arrival(int index) {
    return new Arrival(addresses[index], nths[index]);
  }

  /** Each address once. */
  public IntStream addresses() {
    return Arrays.stream(addresses, 0, size).distinct();
  }

  @Override
  public void close() {
    core.trace(List.of(), address -> {});
  }
}
