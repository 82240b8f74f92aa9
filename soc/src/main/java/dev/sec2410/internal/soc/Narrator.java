package dev.sec2410.internal.soc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.cpu.FaultRecord;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.time.Ticks;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says where the firmware is and what happened to it, in its author's terms. */
public final class Narrator {
  private static final int CONSOLE_TAIL = 80;

  public final BootSecrets secrets;

  private final Hardware board;
  private final CortexM3 cpu;
  private final Firmware firmware;

  Narrator(Hardware board, Firmware firmware) {
    this.board = board;
    cpu = board.cpu();
    this.firmware = firmware;
    secrets = new BootSecrets(board, firmware);
  }

  /** Such as {@code 1.204 ms (cycle 72,240)}. */
  public static String moment(long ticks) {
    return Ticks.format(ticks) + " (cycle " + Words.count(ticks) + ")";
  }

  /** Such as {@code main+0x12 (0x00000412)}. */
  public String place(int address) {
    return firmware.symbolsAt(address).describe(address);
  }

  private String place(int address, int exception) {
    return place(address)
        + (exception == Exceptions.NONE ? "" : ", in the " + exceptionName(exception) + " handler");
  }

  /** Such as {@code main+0x12}, or nothing. */
  public String label(int address) {
    return firmware.symbolsAt(address).label(address);
  }

  /** The symbol that covers an address, the boot ROM's own included. */
  public Optional<Symbol> symbolAt(int address) {
    return firmware.symbolsAt(address).containing(address);
  }

  /** Whether the code at an address is a running boot ROM's, and not the user's. */
  boolean isBuiltIn(int address) {
    return firmware.symbolsAt(address) != firmware.symbols();
  }

  /** Such as {@code SysTick} or {@code IRQ 14 (UART_INT)}. */
  public String exceptionName(int exception) {
    Optional<String> line =
        exception < Exceptions.FIRST_INTERRUPT
            ? Optional.empty()
            : board.interruptName(exception - Exceptions.FIRST_INTERRUPT);
    return Exceptions.name(exception) + line.map(name -> " (" + name + ")").orElse("");
  }

  /** Such as {@code timer.c:31}. The first call reads the images' debug information. */
  public Optional<String> source(int address) {
    return firmware.lookUp(info -> info.lineAt(address)).map(Object::toString);
  }

  /** The user's images and symbol files. */
  List<Image> images() {
    return firmware.described();
  }

  public Optional<String> interruptName(int interrupt) {
    return board.interruptName(interrupt);
  }

  /** The last instructions, the earliest first, as they read in memory now. */
  public List<String> history() {
    return IntStream.of(cpu.debug().history())
        .mapToObj(address -> discreet(instructionAt(address)))
        .toList();
  }

  /** A text about the present moment, without what may be a key. */
  String discreet(String text) {
    return secrets.hideIn(text, cpu.debug().register(Instruction.PC));
  }

  private String instructionAt(int address) {
    return place(address) + disassembly(address);
  }

  /** Such as {@code : bx lr}, or nothing. */
  String disassembly(int address) {
    String instruction = cpu.debug().disassemble(address);
    return instruction == null ? "" : ": " + instruction;
  }

  /** A diagnostic: what happened, what to do, where. */
  public String tell(DiagnosticLog.Entry entry) {
    String times = entry.count() == 1 ? "" : ", " + Words.count(entry.count()) + " times in all";
    return entry.name()
        + " at "
        + moment(entry.time())
        + times
        + ": "
        + indent(entry.message())
        + backtrace().ofDiagnostic(entry.address());
  }

  /** Continues "The chip has reset itself once". */
  String tell(SoftReset reset) {
    int pc = reset.dump().register(Instruction.PC);
    return " by "
        + reset.cause()
        + " at "
        + moment(reset.time())
        + ", at "
        + place(pc, reset.dump().exception())
        + (reset.faults().isEmpty()
            ? "."
                + missingHandler(pc, reset.dump().exception())
                + secrets.hideIn(backtrace().ofPosition(reset.dump(), reset.asleep()), pc)
            : ", after this:\n" + tell(reset.faults()).stripTrailing());
  }

  private String tell(List<FaultRecord> faults) {
    StringBuilder text = new StringBuilder();
    String lastCallers = "";
    for (FaultRecord fault : faults) {
      String stack = backtrace().ofFault(fault) + "\n";
      int split = stack.indexOf('\n', 1) + 1;
      String callers = stack.substring(split);
      boolean repeated = callers.equals(lastCallers) && callers.lines().count() > 1;
      String story =
          (fault.name() + " at " + moment(fault.time()) + ": " + indent(fault.explanation()))
              + stack.substring(0, split)
              + (repeated ? "  (its callers are as above)\n" : callers)
              + ("  " + fault.outcome() + "\n");
      text.append(secrets.hideIn(story, fault.branch() != 0 ? fault.branch() : fault.address()));
      lastCallers = callers;
    }
    return text.toString();
  }

  /** One sentence on what the core is doing now, after the story of a fault that it is handling. */
  public String position() {
    return faultInHand()
        + "The firmware is "
        + (cpu.isAsleep() ? "asleep " : "")
        + "at "
        + here()
        + board.remarkOnPosition()
        + missingHandler(cpu.debug().register(Instruction.PC), cpu.debug().exception());
  }

  /** A sentence on what to define, if the handler that runs only stands in for a missing one. */
  private String missingHandler(int pc, int exception) {
    return StartUp.missingHandler(firmware.symbolsAt(pc), pc, exception, board::interruptName);
  }

  /** Whether the core is seen to be on its way from a reset to the firmware's {@code main}. */
  public boolean isBeforeMain() {
    int pc = cpu.debug().register(Instruction.PC);
    return (cpu.instructions() == 0 || isBuiltIn(pc) || StartUp.contains(firmware.symbols(), pc))
        && StartUp.hasMain(firmware.symbols());
  }

  /** Continues "The firmware was", between two instructions. */
  public String whereabouts() {
    return (cpu.isAsleep() ? "asleep at " : "at ") + here() + "." + callStack(true);
  }

  /** The story of the fault whose handler is running, if one is. */
  String faultInHand() {
    return Exceptions.isFault(cpu.debug().exception()) ? faults() : "";
  }

  /**
   * The calls in progress, each after a line break. There are none to tell without source lines.
   *
   * @param betweenInstructions whether the registers are current; else only PC is
   */
  String callStack(boolean betweenInstructions) {
    return discreet(
        betweenInstructions
            ? backtrace().ofPosition(cpu.debug().dump(), cpu.isAsleep())
            : backtrace().ofAddress(cpu.debug().register(Instruction.PC)));
  }

  private Backtrace backtrace() {
    return new Backtrace(this, firmware, board.bus());
  }

  SoftReset softReset(String cause, boolean afterLockup) {
    boolean faulted = afterLockup || Exceptions.isFault(cpu.debug().exception());
    return new SoftReset(
        cause, cpu.time(), cpu.isAsleep(), cpu.debug().dump(), faulted ? cpu.faults() : List.of());
  }

  String lockup() {
    return faults() + "The core locked up.";
  }

  String stuck() {
    return faults()
        + "The firmware "
        + (cpu.isAsleep() ? "sleeps" : "spins")
        + " for ever at "
        + here()
        + ".";
  }

  private String here() {
    return place(cpu.debug().register(Instruction.PC), cpu.debug().exception());
  }

  private String faults() {
    return tell(cpu.faults());
  }

  /** The end of the console on one line, with control characters escaped. */
  public static String consoleTail(byte[] console) {
    if (console.length == 0) {
      return "It has printed nothing.";
    }
    int from = Math.max(console.length - CONSOLE_TAIL, 0);
    return "Its output ends with "
        + quote(new String(console, from, console.length - from, UTF_8))
        + ".";
  }

  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> quoted.append("\\n");
        case '\r' -> quoted.append("\\r");
        default ->
            quoted.append(
                Character.isISOControl(c) ? "\\x" + HexFormat.of().toHexDigits((byte) c) : c);
      }
    }
    return quoted.append('"').toString();
  }

  private static String indent(String message) {
    return message.replace("\n", "\n  ");
  }
}
