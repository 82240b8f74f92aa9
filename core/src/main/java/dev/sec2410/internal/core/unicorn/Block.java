package dev.sec2410.internal.core.unicorn;

import dev.sec2410.internal.core.cpu.CodeCache;
import dev.sec2410.internal.core.cpu.Conditions;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.timing.Costs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The instructions that Unicorn translated together, up to the first one that it must not run. */
final class Block {
  /** The beats of a word at an odd address. */
  private static final int MOST_BEATS = 3;

  final int address;
  final int bytes;
  final int itState;
  final Decoded[] instructions;
  final int mostCycles;
  final int mostBeats;

  /** Whether hooks on the instructions that {@link #watch} names are too few to follow it. */
  final boolean needsEveryHook;

  final boolean movesStack;

  @Nullable Block next;

  Block(int address, int bytes, int itState, CodeCache code, NativeCore core) {
    this.address = address;
    this.bytes = bytes;
    this.itState = itState;
    List<Decoded> found = new ArrayList<>();
    int cycles = 0;
    int beats = 0;
    int state = itState;
    int offset = 0;
    boolean blind = false;
    while (offset < bytes) {
      Decoded decoded = code.find(address + offset);
      if (decoded == null || decoded.needsCore(state)) {
        core.watch(address + offset);
        blind = state != 0;
        break;
      }
      if (watch(decoded, state)) {
        core.watch(address + offset);
      }
      found.add(decoded);
      cycles += Costs.MOST_STALL_CYCLES + mostCyclesOf(decoded);
      beats += decoded.transfers == 1 ? MOST_BEATS : decoded.transfers;
      state = decoded.op == Op.IT ? decoded.instruction.imm() : Conditions.advance(state);
      offset += decoded.size;
    }
    instructions = found.toArray(Decoded[]::new);
    mostCycles = cycles;
    mostBeats = beats;
    needsEveryHook = blind;
    movesStack = found.stream().anyMatch(each -> each.traits.writes(Instruction.SP));
  }

  /** Whether only a hook can tell that it ran, how long it took, or what it did to SP. */
  private static boolean watch(Decoded decoded, int itState) {
    return itState != 0 || Costs.dependsOnOperands(decoded.op) || decoded.mayMisalignStack;
  }

  private static int mostCyclesOf(Decoded decoded) {
    if (decoded.transfers != 0) {
      return decoded.transfers + Costs.MOST_STALL_CYCLES;
    }
    return Costs.dependsOnOperands(decoded.op) ? Costs.MOST_CYCLES : decoded.cycles;
  }
}
