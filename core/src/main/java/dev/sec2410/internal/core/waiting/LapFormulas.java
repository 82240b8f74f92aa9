package dev.sec2410.internal.core.waiting;

import static java.util.Objects.requireNonNull;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.semantics.Accesses;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.semantics.Semantics;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.semantics.Transfers;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Port;
import dev.sec2410.internal.core.util.Ranges;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Lap} computes from the registers and variables at its start and from its polls, and
 * which of those formulas decide its way and its timing. The tag of an unknown is a slot, or else
 * {@link #FIRST_CELL} or {@link #FIRST_POLL} plus the number of a cell or a step.
 */
final class LapFormulas implements Transfers {
  static final int MOST_CELLS = 32;
  static final int FIRST_CELL = Slots.COUNT;
  static final int FIRST_POLL = FIRST_CELL + MOST_CELLS;

  private static final int NONE = -1;

  /** The most for one step, which is a long multiply into SP. */
  private static final int DECISIONS_PER_STEP = 8;

  /** A variable in memory. */
  static final class Cell {
    @Nullable Memory memory;
    int offset;
    int size;

    /** Whether the lap reads its value at the start, and where among its reads. */
    boolean isCarried;

    int firstRead;

    /** Whether a store of another size has hit it since, as happens on a stack. */
    boolean isSpoilt;

    /** Its formula so far. */
    int formula;

    int peek() {
      return requireNonNull(memory).peek(offset, size);
    }

    void set(int value) {
      if (peek() != value) {
        requireNonNull(memory).poke(offset, size, value);
      }
    }
  }

  final Formulas f = new Formulas();
  final Cell[] cells = new Cell[MOST_CELLS];
  int cellCount;
  boolean hasOverlaps;

  /** The formulas that must keep their values, for the next lap to be like this one. */
  final int[] decisions = new int[DECISIONS_PER_STEP * Lap.MOST_STEPS];

  int decisionCount;

  private final Semantics semantics = new Semantics(f);
  private final Accesses accesses = new Accesses(f);
  private final Lap lap;
  private int current;
  private boolean understood;
  private boolean pollsBitOfMemory;
  private boolean storesOverSystemBus;

  LapFormulas(Lap lap) {
    this.lap = lap;
    Arrays.setAll(cells, i -> new Cell());
  }

  /** Returns false if the lap's variables are too many, or it reads one in parts. */
  boolean derive() {
    f.clear();
    cellCount = 0;
    hasOverlaps = false;
    decisionCount = 0;
    understood = true;
    pollsBitOfMemory = false;
    storesOverSystemBus = false;
    for (current = 0; current < lap.length && understood; current++) {
      Lap.Step step = lap.steps[current];
      Decoded decoded = requireNonNull(step.decoded);
      if (step.itState != 0 || decoded.traits.branches()) {
        decide(semantics.condition(decoded.instruction, step.itState));
      }
      if (step.conditionHeld) {
        execute(step, decoded);
      }
    }
    return understood && !(pollsBitOfMemory && storesOverSystemBus);
  }

  private void execute(Lap.Step step, Decoded decoded) {
    Instruction instruction = decoded.instruction;
    if (decoded.transfers != 0) {
      decide(accesses.address(instruction, step.pc));
      if (decoded.traits.branches()) {
        decide(accesses.target(instruction, step.pc, this));
      }
      accesses.execute(instruction, step.pc, this);
    } else {
      if (decoded.traits.branches()) {
        decide(semantics.target(instruction, step.pc));
      } else if (Costs.dependsOnOperands(decoded.op)) {
        decideCost(decoded.op, f.read(instruction.rn()));
        decideCost(decoded.op, f.read(instruction.rm()));
      }
      semantics.execute(instruction, step.pc, step.itState);
    }
    if (decoded.traits.writes(Instruction.SP)) {
      decide(f.read(Instruction.SP)); // For the stack's gauge.
    }
  }

  /** All that {@link Costs#cycles} makes of an operand. */
  private void decideCost(Op op, int operand) {
    if (op == Op.UDIV || op == Op.SDIV) {
      decide(f.apply(Operator.LEADING_ZEROS, operand, f.constant(0)));
    } else {
      decide(f.isZero(f.masked(operand, 0xFFFF)));
      decide(f.isZero(f.shiftRight(operand, 16)));
    }
    if (op == Op.SDIV) {
      decide(f.and(operand, f.shiftRightSigned(operand, 31)));
    } else if (op == Op.SMULL || op == Op.SMLAL) {
      decide(f.shiftRight(operand, 31));
    }
  }

  private void decide(int formula) {
    if (!f.isConstant(formula)) {
      decisions[decisionCount++] = formula;
    }
  }

  @Override
  public int load(int address, int offset, int size) {
    Lap.Step step = lap.steps[current];
    if (step.forecast != null) {
      pollsBitOfMemory |= step.address >>> 29 == 1; // The alias of the SRAM range.
      return f.unknown(FIRST_POLL + current);
    }
    int number = cellAt(step, offset, size, false);
    Cell cell = cells[number];
    understood &= !cell.isSpoilt;
    if (cell.formula == NONE) {
      cell.isCarried = true;
      cell.firstRead = step.firstRead + offset / 4;
      cell.formula = f.unknown(FIRST_CELL + number);
    }
    return cell.formula;
  }

  @Override
  public void store(int address, int offset, int size, int word) {
    Lap.Step step = lap.steps[current];
    storesOverSystemBus |= Port.of(step.address) == Port.SYSTEM;
    Cell cell = cells[cellAt(step, offset, size, true)];
    cell.formula = f.masked(word, Bus.mask(size));
    cell.isSpoilt = false;
  }

  private int cellAt(Lap.Step step, int after, int size, boolean stores) {
    Region region = requireNonNull(step.region);
    Memory memory = (Memory) region.device();
    int offset = step.address + after - region.base();
    int found = NONE;
    boolean overlaps = false;
    for (int number = 0; number < cellCount; number++) {
      Cell cell = cells[number];
      if (cell.memory == memory && cell.offset == offset && cell.size == size) {
        found = number;
      } else if (cell.memory == memory && Ranges.overlap(cell.offset, cell.size, offset, size)) {
        overlaps = true;
        understood &= !cell.isCarried;
        cell.isSpoilt |= stores;
        hasOverlaps = true;
      }
    }
    if (found != NONE) {
      return found;
    } else if (cellCount == MOST_CELLS || (overlaps && !stores)) {
      understood = false;
      return 0;
    }
    Cell cell = cells[cellCount];
    cell.memory = memory;
    cell.offset = offset;
    cell.size = size;
    cell.formula = NONE;
    cell.isCarried = false;
    cell.isSpoilt = false;
    return cellCount++;
  }
}
