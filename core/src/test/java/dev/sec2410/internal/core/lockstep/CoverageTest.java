package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.cpu.Conditions;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.Interpreter;
import dev.sec2410.internal.core.cpu.Registers;
import dev.sec2410.internal.core.cpu.Trap;
import dev.sec2410.internal.core.isa.FlagUpdate;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.timing.Costs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * What the long programs of {@link LockstepTest} execute. Only what one instruction does again and
 * again counts, and only outside the System bus, since nothing else is translated.
 */
class CoverageTest {
  private static final int AGAIN_AND_AGAIN = 3;

  // From ARMv7-M A5.2 and A5.3. Shifts by a constant are MOV, and PUSH and POP are STM and LDM.
  private static final String LEFT_TO_THE_CORE =
      "LDREX LDREXB LDREXH STREX STREXB STREXH CLREX YIELD WFE WFI SEV SVC BKPT MRS MSR CPSIE CPSID"
          + " UNDEFINED UNPREDICTABLE COPROCESSOR";
  private static final String ONLY_NARROW = "CBZ CBNZ BX BLX IT";
  private static final String NARROW_WITH_FLAGS_OUTSIDE_IT =
      "AND BIC ORR EOR ADD ADC SUB SBC RSB MOV MVN LSL LSR ASR ROR MUL";
  private static final String NARROW_WITHOUT_FLAGS =
      "ADD SUB MOV ADR SXTB SXTH UXTB UXTH REV REV16 REVSH LDR LDRB LDRH LDRSB LDRSH STR STRB STRH"
          + " LDM STM B BX BLX NOP";
  private static final String WIDE_WITH_OPTIONAL_FLAGS =
      "AND BIC ORR ORN EOR ADD ADC SUB SBC RSB MOV MVN LSL LSR ASR ROR";

  private static final Set<String> SEEN = new TreeSet<>();

  @BeforeAll
  static void runThePrograms() {
    for (int seed = 0; seed < Program.IN_A_SET; seed++) {
      Program program = Program.ofLong(seed);
      try (Board board = new Board(Observer::new, program)) {
        while (program.base != Board.BUFFER_RAM
            && board.peek(Operands.TABLES + Program.LAPS) < LockstepTest.LAPS) {
          assertThat(board.cpu.time()).as("program %d", seed).isLessThan(10_000_000);
          board.runTo(board.cpu.time() + 1000);
        }
      }
    }
  }

  /** An engine that interprets, and notes what it meets. */
  private static final class Observer implements Engine {
    private final Execution execution;
    private final Registers registers;
    private final Interpreter interpreter;
    private final Map<Integer, Map<Object, Integer>> counts = new HashMap<>();
    private Map<Object, Integer> here = Map.of();

    Observer(Execution execution) {
      this.execution = execution;
      registers = execution.registers;
      interpreter = new Interpreter(execution);
    }

    @Override
    public boolean run() throws Trap {
      for (Decoded next = execution.next(); next != null; next = execution.next()) {
        here = counts.computeIfAbsent(registers.pc(), pc -> new HashMap<>());
        here.merge("times", 1, Integer::sum);
        int itState = registers.itState();
        int flags = registers.flags();
        boolean runs = itState == 0 || Conditions.holds(itState >> 4, flags);
        if (runs) {
          noteOperands(next.instruction, itState != 0);
        }
        try {
          if (!interpreter.execute(next)) {
            break;
          }
        } catch (Trap trap) {
          noteOnceHot(faultOf(next));
          throw trap;
        }
        if (runs) {
          noteResults(next, flags);
        }
      }
      return true;
    }

    private String faultOf(Decoded failed) {
      if (failed.transfers == 0) {
        return "DIVBYZERO";
      } else if (!execution.data.isMisaligned(failed, interpreter.address())) {
        return "PRECISERR";
      }
      return failed.allowsUnaligned() ? "UNALIGN_TRP" : "UNALIGNED";
    }

    private void noteOperands(Instruction one, boolean inItBlock) {
      boolean setsFlags =
          one.flagUpdate() == FlagUpdate.ALWAYS
              || (one.flagUpdate() == FlagUpdate.OUTSIDE_IT && !inItBlock);
      note(one.op(), one.size(), setsFlags, inItBlock);
      if (one.rd() == SP || one.rd() == PC || (one.registers() >> PC) != 0) {
        note(one.op(), "to", one.rd() == SP ? "SP" : "PC");
      }
      if (one.rn() >= SP || one.rm() >= SP) {
        IntStream.of(one.rn(), one.rm())
            .filter(register -> register == SP || register == PC)
            .forEach(register -> note(one.op(), "from", register == SP ? "SP" : "PC"));
      }
      if (registers.flags() >>> 30 == 3) {
        note("N and Z");
      }
      int m = one.rm() == NONE ? 0 : registers.r[one.rm()];
      if (Costs.dependsOnOperands(one.op())) {
        noteOnceHot(one.op(), Costs.cycles(one.op(), registers.r[one.rn()], m), "cycles");
      } else if (one.op().compareTo(Op.LSL) >= 0 && one.op().compareTo(Op.ROR) <= 0) {
        noteOnceHot(one.op(), "by", m & 0xFF, setsFlags);
      }
    }

    private void noteResults(Decoded done, int flagsBefore) {
      int raised = registers.flags() & ~flagsBefore;
      for (int flag = 0; raised != 0 && flag < 5; flag++) {
        if (raised << flag < 0) {
          noteOnceHot(done.op, "sets", "NZCVQ".charAt(flag));
        }
      }
      if (done.transfers != 0) {
        int address = interpreter.address();
        String kind = done.stores ? "store" : "load";
        note(
            kind,
            "at",
            execution.bus.regionAt(address) == null
                ? "nothing"
                : execution.bus.regionAt(address).name());
        noteOnceHot(done.op, "misaligned by", address & (done.transferSize - 1));
      }
    }

    private void note(Object... words) {
      if (here.merge(List.of(words), 1, Integer::sum) == AGAIN_AND_AGAIN) {
        SEEN.add(phrase(words));
      }
    }

    /** For operands that seldom repeat: once will do, after the instruction has become hot. */
    private void noteOnceHot(Object... words) {
      if (here.get("times") > AGAIN_AND_AGAIN && here.put(List.of(words), 1) == null) {
        SEEN.add(phrase(words));
      }
    }

    @Override
    public void close() {}
  }

  private static String phrase(Object... words) {
    return String.join(" ", Stream.of(words).map(String::valueOf).toList());
  }

  /** Each phrase that takes one word from each list. */
  private static List<String> each(String... lists) {
    List<String> phrases = List.of("");
    for (String list : lists) {
      phrases =
          phrases.stream()
              .flatMap(
                  start -> Stream.of(list.split(" ")).map(word -> (start + " " + word).strip()))
              .toList();
    }
    return phrases;
  }

  @SafeVarargs
  private static void assertSeen(List<String>... wanted) {
    List<String> missing = new ArrayList<>();
    for (List<String> phrases : wanted) {
      missing.addAll(phrases);
    }
    missing.removeAll(SEEN);
    assertThat(missing).isEmpty();
  }

  @Test
  void eachOperationInEachWidthWithAndWithoutFlagsInAndOutOfItBlocks() {
    Set<String> wide = new HashSet<>(Stream.of(Op.values()).map(Op::name).toList());
    wide.removeAll(each(LEFT_TO_THE_CORE + " " + ONLY_NARROW + " TST TEQ CMP CMN ISB"));
    String either = "false true";
    assertSeen(
        each(String.join(" ", wide), "4", "false", either),
        each(WIDE_WITH_OPTIONAL_FLAGS + " TST TEQ CMP CMN", "4", "true", either),
        each(NARROW_WITH_FLAGS_OUTSIDE_IT, "2", "true", "false"),
        each(NARROW_WITH_FLAGS_OUTSIDE_IT, "2", "false", "true"),
        each(NARROW_WITHOUT_FLAGS, "2", "false", either),
        each("TST CMP CMN", "2", "true", either),
        each("CBZ CBNZ IT", "2", "false", "false"),
        List.of("ISB 4 false false")); // In an IT block, it is the core's.
  }

  @Test
  void theEdgesOfShiftsAndFlags() {
    assertSeen(
        each("LSL LSR ASR ROR", "by", "0 1 31 32 33 255", "false true"),
        each("ADD ADC SUB SBC RSB CMP CMN", "sets", "N Z C V"),
        each("AND BIC ORR ORN EOR MOV MVN TST TEQ LSL LSR ASR ROR", "sets", "N C"),
        each("SSAT USAT", "sets", "Q"),
        List.of("N and Z"));
  }

  /** The classes are those of docs/timing.md. */
  @Test
  void eachCostOfADivideOrALongMultiply() {
    assertSeen(
        each("UDIV SDIV", "2 3 5 6 7 8 9 10 11 12", "cycles"),
        each("UMULL SMULL", "3 4 5", "cycles"),
        each("UMLAL SMLAL", "3 5 6 7", "cycles"));
  }

  @Test
  void eachMemoryAndAlignmentAndTheirFaults() {
    assertSeen(
        Stream.of("ROM", "code RAM", "data RAM", "buffer RAM", "device")
            .flatMap(memory -> Stream.of("load at " + memory, "store at " + memory))
            .toList(),
        each("LDR STR", "misaligned", "by", "0 1 2 3"),
        each("LDRH LDRSH STRH", "misaligned", "by", "0 1"),
        each("PRECISERR UNALIGNED UNALIGN_TRP DIVBYZERO"));
  }

  @Test
  void spAndPcAsOperands() {
    assertSeen(
        each("MOV ADD LDR", "to from", "SP PC"),
        each("SUB", "to from", "SP"),
        each("CMP CMN STR LDM STM LDRD STRD", "from", "SP"),
        each("LDRB LDRH LDRSB LDRSH LDRD TBB TBH", "from", "PC"),
        List.of("LDM to PC"));
  }
}
