package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.Listing;
import dev.sec2410.internal.soc.fault.Planner;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The commands that follow {@code monitor} in GDB. */
final class Monitor {
  private static final String HELP =
      """
      reset [halt|init]     Pulse RESET_N, and stay halted
      halt                  Nothing: the chip is halted already
      cycles                The time, and the cycles since this was last asked
      regs [BLOCK[.REG]]    The blocks, or registers with their fields, without side effects
      inject FAULT          Inject a fault, such as: inject card.parity character=3
      faults [NAME]         The injected faults, or the catalogue's entry of a fault or family
      diagnostics           The diagnostics so far
      transcript            What the card has seen and sent
      where                 Where the firmware is, and what may explain that
      step-into [on|off]    Whether a step stops in the handler of an interrupt; off at first
      """;

  private static final int MOST_FAULTS = 1024;

  private final Machine machine;
  private final Timeline timeline;
  private final Lookout lookout;
  private final Supplier<String> transcript;
  private long askedAt = -1;

  Monitor(Machine machine, Timeline timeline, Lookout lookout, Supplier<String> transcript) {
    this.machine = machine;
    this.timeline = timeline;
    this.lookout = lookout;
    this.transcript = transcript;
  }

  /** Returns the output, or throws an {@link IllegalArgumentException} for the user to read. */
  String execute(String line) {
    List<String> words = List.of(line.strip().split("\\s+", 2));
    String rest = words.size() == 2 ? words.get(1) : "";
    return switch (words.get(0)) {
      case "", "help" -> HELP;
      case "reset" -> reset(rest);
      case "halt" -> "";
      case "cycles" -> cycles();
      case "regs" -> RegisterListing.of(machine.board.bus(), rest);
      case "inject" -> inject(FaultSpec.parse(rest).requireComplete());
      case "faults" -> rest.isEmpty() ? faults() : Listing.of(rest);
      case "diagnostics" ->
          lines(machine.log.entries().stream().map(machine.narrator::tell), "There are none.");
      case "transcript" -> lines(transcript.get().lines(), "No card has been in the slot.");
      case "where" -> machine.situation();
      case "step-into" -> stepInto(rest);
      default ->
          throw new IllegalArgumentException(
              "There is no command '" + words.get(0) + "'; 'monitor help' lists them.");
    };
  }

  private String reset(String how) {
    if (!List.of("", "halt", "init").contains(how)) {
      throw new IllegalArgumentException("Say 'reset', 'reset halt' or 'reset init'.");
    }
    machine.reloader.restart();
    return "The chip is reset, and halted at "
        + machine.narrator.place(lookout.context().pc())
        + ".";
  }

  private String cycles() {
    long now = machine.cpu.time();
    String since =
        askedAt < 0 ? "" : String.format(Locale.ROOT, ", %+,d since last asked", now - askedAt);
    askedAt = now;
    return Words.amount(now, "cycle")
        + " ("
        + Ticks.format(now)
        + ")"
        + since
        + "; "
        + Words.amount(machine.cpu.instructions(), "instruction")
        + (timeline.isPast()
            ? ". This is the past: the run is at cycle " + Words.count(timeline.end().time()) + "."
            : ".");
  }

  private String inject(FaultSpec spec) {
    if (machine.faults.injections().size() >= MOST_FAULTS) {
      throw new IllegalArgumentException("The chip has 1,024 injected faults, which is the most.");
    }
    plan(spec); // A refusal must come before the future is cut off.
    machine.changes.make(() -> machine.inject(plan(spec)));
    return "Injected " + spec + ".";
  }

  /** A test does not fail because a fault of the debugger's never fires. */
  private Plan plan(FaultSpec spec) {
    Plan plan = Planner.plan(spec, machine);
    plan.optional = true;
    return plan;
  }

  private String faults() {
    return lines(
        machine.faults.injections().stream().map(Injection::story), "None has been injected.");
  }

  private String stepInto(String setting) {
    if (!List.of("", "on", "off").contains(setting)) {
      throw new IllegalArgumentException("Say 'step-into on' or 'step-into off'.");
    } else if (!setting.isEmpty()) {
      lookout.stepsIntoInterrupts = setting.equals("on");
    }
    return lookout.stepsIntoInterrupts
        ? "A step stops in the handler of an interrupt."
        : "A step lets interrupts be served, and stops after its own instruction.";
  }

  private static String lines(Stream<String> lines, String otherwise) {
    String text = lines.collect(Collectors.joining("\n"));
    return text.isEmpty() ? otherwise : text;
  }
}
