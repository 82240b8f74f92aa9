package dev.sec2410.internal.soc.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Executed;
import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Disassembler;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.util.Ranges;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import dev.sec2410.internal.soc.Observer;
import dev.sec2410.internal.soc.TextOutput;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes a row for each instruction, and for whatever else takes the core's time. A row lasts until
 * the next begins, so it is written only then.
 */
public final class InstructionLog implements Observer {
  private static final int CACHED_TEXTS = 1 << 14;
  private static final byte[] ASLEEP = bytes("-- asleep");
  private static final byte[] RESET = bytes("-- reset");
  private static final byte[] RETURN = bytes("-- return from the exception");

  private final Observation core;
  private final Narrator narrator;
  private final Ranges wanted = new Ranges();
  private final TextOutput out;

  private final @Nullable Decoded[] cachedInstructions = new Decoded[CACHED_TEXTS];
  private final int[] cachedAddresses = new int[CACHED_TEXTS];
  private final byte[][] cachedTexts = new byte[CACHED_TEXTS][];
  private final byte[] @Nullable [] entryTexts;

  // The row in progress. One that is not wanted has no text.
  private byte @Nullable [] text;
  private long firstTick;
  private long firstCycle;
  private long times;
  private String remark = "";

  // When the core last finished something, or was interrupted.
  private long doneTick;
  private long doneCycle;

  /** Starts one, of some functions or, without any, of everything. */
  public InstructionLog(Machine machine, TextOutput output, List<String> functions) {
    core = machine.cpu.observation();
    narrator = machine.narrator;
    entryTexts = new byte[core.exceptions()][];
    for (String name : functions) {
      Symbol function = machine.variables.find(name);
      if (!function.function() || function.size() == 0) {
        throw new IllegalArgumentException(name + " is no function with a size");
      }
      wanted.add(function.address(), function.size());
    }
    out = output;
    out.put("#      cycle  took  address   place, instruction and source\n");
    noteDone();
    doneTick = machine.cpu.time();
  }

  private static byte[] bytes(String row) {
    return row.getBytes(UTF_8);
  }

  @Override
  public boolean hearsInstructions() {
    return true;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // An instruction's text is cached.
  public void executed(Executed instruction) {
    byte[] row = rowOf(instruction);
    // How many turns of "b ." are executed, and not repeated, depends on how the run is cut.
    if (row == text && instruction.decoded().isBranchToItself()) {
      times++;
    } else {
      begin(row, instruction.time(), instruction.fetchedAt());
      remark = instruction.way() == Executed.Way.SKIPPED ? "  (skipped)" : "";
    }
    noteDone();
  }

  @Override
  public void faulted(Executed instruction) {
    begin(rowOf(instruction), instruction.time(), instruction.fetchedAt());
    remark = "  (faults)";
    noteDone();
  }

  private byte @Nullable [] rowOf(Executed instruction) {
    int address = instruction.address();
    return wanted.isEmpty() || wanted.overlap(address, 2)
        ? textOf(address, instruction.decoded())
        : null;
  }

  private byte[] textOf(int address, Decoded decoded) {
    int slot = (address >>> 1) & (CACHED_TEXTS - 1);
    if (cachedInstructions[slot] != decoded || cachedAddresses[slot] != address) {
      cachedInstructions[slot] = decoded;
      cachedAddresses[slot] = address;
      cachedTexts[slot] = bytes(describe(address, decoded.instruction));
    }
    return cachedTexts[slot];
  }

  private String describe(int address, Instruction instruction) {
    String code =
        String.format(
            Locale.ROOT,
            "%08X  %-27s %s",
            address,
            narrator.label(address),
            Disassembler.format(instruction, address));
    return narrator
        .source(address)
        .map(line -> String.format(Locale.ROOT, "%-69s %s", code, line))
        .orElse(code);
  }

  @Override
  public void repeated(int address, long more, long cyclesEach) {
    times += more;
    noteDone();
  }

  @Override
  public void interrupted() {
    noteDone();
  }

  @Override
  public void entered(int exception, boolean chained) {
    byte[] row = entryTexts[exception];
    if (row == null) {
      row = bytes("-- enter " + narrator.exceptionName(exception));
      entryTexts[exception] = row;
    }
    beginEvent(row);
  }

  @Override
  public void returned() {
    beginEvent(RETURN);
  }

  @Override
  public void slept() {
    continueEvent(ASLEEP);
  }

  @Override
  public void wasReset() {
    continueEvent(RESET);
  }

  @SuppressWarnings("ReferenceEquality") // They are constants.
  private void continueEvent(byte[] row) {
    if (text == row) {
      noteDone();
    } else {
      beginEvent(row);
    }
  }

  private void beginEvent(byte[] row) {
    begin(wanted.isEmpty() ? row : null, doneTick, doneCycle);
    noteDone();
  }

  private void noteDone() {
    doneCycle = core.cycle();
    doneTick = core.timeOf(doneCycle);
  }

  private void begin(byte @Nullable [] row, long tick, long cycle) {
    if (text != null) {
      out.decimal(firstTick, 12).put(' ').decimal(cycle - firstCycle, 5).put("  ").put(text);
      out.put(remark);
      if (times > 1) {
        out.put("  (").decimal(times, 0).put(" times)");
      }
      out.put('\n');
    }
    text = row;
    firstTick = tick;
    firstCycle = cycle;
    times = 1;
    remark = "";
  }

  @Override
  public void restored() {
    begin(null, doneTick, doneCycle);
    out.put("# restored from a snapshot\n");
    noteDone();
  }

  @Override
  public void paused() {
    noteDone();
    out.check();
  }

  @Override
  public void stopped() {
    begin(null, doneTick, doneCycle);
    out.finish();
  }
}
