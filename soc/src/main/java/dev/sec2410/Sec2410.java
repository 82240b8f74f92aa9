package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.hardware.Peripheral;
import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.card.Card;
import dev.sec2410.internal.smartcard.card.Slot;
import dev.sec2410.internal.smartcard.host.HostState;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.SdSlots;
import dev.sec2410.internal.soc.Store;
import dev.sec2410.internal.soc.Variables;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.Planner;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * An emulated SEC2410. It stands still except inside a method that runs it, and the same inputs
 * give the same cycles however a run is cut up. One thread may use it at a time; chips share
 * nothing.
 *
 * <pre>{@code
 * try (Sec2410 chip = Sec2410.builder().firmware(path).build()) {
 *   chip.runUntil(Until.symbol("main"));
 *   CallResult crc = chip.call("crc32", chip.addressOf("buffer"), 64);
 *   chip.runUntil(Until.console("ready"), Duration.ofMillis(500));
 * }
 * }</pre>
 *
 * <p>All durations are chip time. Reads and writes are a debugger's: they take no time, a read has
 * no side effect, and a write reaches ROM and flash. An unknown name or an address where nothing
 * answers is an {@link IllegalArgumentException}.
 */
public final class Sec2410 implements AutoCloseable {
  final Machine machine;
  private final Engine engine;
  private final CortexM3 cpu;
  private final Variables variables;
  final Optional<Card.Factory> firstCard;
  final RunControl control;

  /** What the {@link ReaderHost} remembers. It is the test's, so a debugger does not rewind it. */
  final HostState host = new HostState();

  /** Likewise for the {@link UsbHost}. */
  final UsbControl usb = new UsbControl(this);

  /** Whether the test has been told of the faults that never fired. */
  private boolean toldOfMisses;

  Sec2410(
      Machine machine, Engine engine, Optional<Duration> limit, Optional<Card.Factory> firstCard) {
    this.firstCard = firstCard;
    this.machine = machine;
    this.engine = engine;
    cpu = machine.cpu;
    variables = machine.variables;
    control = new RunControl(machine, limit);
  }

  /** Returns a builder of an SEC2410, without images. */
  public static Sec2410Builder builder() {
    return builder(Board.SEC2410);
  }

  /** Returns a builder of any board, without images. */
  public static Sec2410Builder builder(Board board) {
    return new Sec2410Builder(board.blueprint());
  }

  /** Returns the engine that it runs on, which is not Unicorn where that cannot be loaded. */
  public Engine engine() {
    return engine;
  }

  /** As {@link #run(Duration)}, with the builder's limit. */
  public RunResult run() {
    return run(control.defaultLimit());
  }

  /** Runs until the firmware exits or crashes, or for at most the limit, and says which it was. */
  public RunResult run(Duration limit) {
    return control.run(limit);
  }

  /**
   * Runs to the first instruction boundary after some time, or until the firmware exits.
   *
   * @throws RunException if the run crashes or fails otherwise than by an exit, or has ended before
   */
  public void runFor(Duration time) {
    control.runFor(time);
  }

  /** As {@link #runFor}, in cycles of 60 MHz. */
  public void runCycles(long cycles) {
    runFor(Ticks.toDuration(cycles));
  }

  /** As {@link #runUntil(Until, Duration)}, with the builder's limit. */
  public void runUntil(Until event) {
    runUntil(event, control.defaultLimit());
  }

  /**
   * Runs until something happens.
   *
   * @throws RunException if the limit passes or the firmware ends first
   */
  public void runUntil(Until event, Duration limit) {
    control.await(event.toString(), limit, deadline -> event.wait.run(this, machine, deadline));
  }

  /**
   * Executes one instruction, or enters one exception handler. A sleeping core first waits to wake.
   *
   * @throws RunException if it sleeps beyond the builder's limit, or the firmware has ended
   */
  public void step() {
    control.await("the next instruction", control.defaultLimit(), machine.waits::step);
  }

  /** As {@link #call(int, int...)}, by the function's name. */
  public CallResult call(String function, int... arguments) {
    return call(function, control.defaultLimit(), arguments);
  }

  /** As {@link #call(String, int...)}, with a limit of its own. */
  public CallResult call(String function, Duration limit, int... arguments) {
    return control.call(variables.codeAddress(function), requireNotNegative(limit), arguments);
  }

  /**
   * Calls a firmware function on the present stack, with 32-bit arguments as the AAPCS passes them.
   * Time passes and interrupts are served. Afterwards the registers are as they were, and a core
   * that was asleep is awake.
   *
   * @throws RunException if it does not return within the builder's limit; the core is then left
   *     where it is
   */
  public CallResult call(int function, int... arguments) {
    return control.call(function, control.defaultLimit(), arguments);
  }

  /**
   * Resets the chip as a pulse on RESET_N would. Memories and time go on, and firmware that had
   * ended starts again.
   */
  public void reset() {
    control.between(Machine::resetByPin);
  }

  /** Returns how often the chip has been reset since it was built, for whatever cause. */
  public long resets() {
    return machine.resets.all();
  }

  /** As {@link #resets()}, for one cause. */
  public long resets(ResetCause cause) {
    return machine.resets.count(cause.name());
  }

  /**
   * Injects a fault, between two runs. Unless it is {@link Fault#optional}, it must have fired by
   * the time the chip is closed.
   *
   * @throws IllegalArgumentException if it is incomplete, or names what the chip does not have
   */
  public InjectedFault inject(Fault fault) {
    FaultSpec spec = fault.spec.requireComplete();
    try {
      control.between(idle -> idle.inject(Planner.plan(spec, idle)));
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(fault + ": " + refusal.getMessage(), refusal);
    }
    toldOfMisses = false;
    return new InjectedFault(this, machine.faults, machine.faults.injections().size() - 1);
  }

  /** Returns the faults injected so far, in that order. */
  public List<InjectedFault> faults() {
    return IntStream.range(0, machine.faults.injections().size())
        .mapToObj(index -> new InjectedFault(this, machine.faults, index))
        .toList();
  }

  /**
   * Checks that the test has tested what it meant to.
   *
   * @throws AssertionError that says of each fault which never fired, why it has not
   */
  public void requireFaultsFired() {
    String misses = machine.missedFaults();
    if (!misses.isEmpty()) {
      toldOfMisses = true;
      throw new AssertionError(misses);
    }
  }

  /** Returns a pin by any of its names in the datasheet, such as {@code GPIO3} or {@code LED0}. */
  public Pin pin(String name) {
    return new Pin(this, machine.pins.named(name), 0);
  }

  /**
   * Returns the smart card connector.
   *
   * @throws IllegalArgumentException on a board without one
   */
  public CardSlot cardSlot() {
    return new CardSlot(this, machine.part(Slot.class, "card slot"), 0);
  }

  /** Returns the SD slot 1 or 2, on a board that has them. */
  public SdSlot sdSlot(int number) {
    return new SdSlot(this, machine.part(SdSlots.class, "SD slot").slot(number), 0);
  }

  /** Returns the host at the other end of the USB cable, on a board that has one. */
  public UsbHost usb() {
    return new UsbHost(usb, null);
  }

  /** Returns this chip's instance of a {@linkplain Sec2410Builder#peripheral peripheral}. */
  public <T extends Peripheral> T peripheral(String name, Class<T> type) {
    return machine.board.sockets().instance(name, type);
  }

  /** As {@link Machine#change}. */
  void change(String what, long delay, boolean betweenEvents, LongConsumer atTick) {
    control.requireOpen();
    machine.change(what, delay, betweenEvents, atTick);
  }

  /** Returns the system clock's frequency: 60 MHz, the ring oscillator's, or 0 in suspend. */
  public long clockHertz() {
    return cpu.hertz();
  }

  /** Returns how the firmware ended, or nothing while it can run on. */
  public Optional<RunResult> result() {
    return control.outcomes.ended();
  }

  /** Returns the cycles of 60 MHz since power-on. */
  public long cycles() {
    return cpu.time();
  }

  /** Returns the chip time since power-on. */
  public Duration time() {
    return Ticks.toDuration(cycles());
  }

  /** Returns the instructions since power-on, those that failed their IT condition included. */
  public long instructions() {
    return cpu.instructions();
  }

  /** Returns where the firmware is, and whatever may explain why it has got no further. */
  public String position() {
    return machine.situation();
  }

  /**
   * Returns the chip's state for a log: its time and position, its faults and diagnostics, and the
   * end of its console, of the card's transcript and of its instructions.
   */
  public String report() {
    return ChipReport.of(this);
  }

  /** Returns the last 32 instructions, the earliest first, each with its place. */
  public List<String> lastInstructions() {
    return machine.narrator.history();
  }

  /** Starts to measure {@link #stackBytes}, afresh. It costs host time, and no chip time. */
  public void watchStack() {
    control.requireBoundary();
    cpu.debug().stack().watchMain();
  }

  /**
   * Returns the most that the main stack has held since {@link #watchStack}, exception frames
   * included, counted from where the last reset or MSR put it.
   */
  public int stackBytes() {
    return cpu.debug()
        .stack()
        .deepestMain()
        .orElseThrow(() -> new IllegalStateException("call watchStack first"));
  }

  /** Reads a register of the core. */
  public int register(CoreRegister register) {
    control.requireBoundary();
    return register.read(cpu.debug());
  }

  /** Writes a register of the core. */
  public void setRegister(CoreRegister register, int value) {
    control.requireBoundary();
    machine.changes.make(() -> register.write(cpu.debug(), value));
  }

  /**
   * Returns the address of a symbol, without the Thumb bit, or of a register such as {@code
   * UART.LSR}. It may end in an offset: {@code main+0x12}.
   */
  public int addressOf(String name) {
    return variables.locate(name).address();
  }

  /**
   * Reads a variable or a peripheral register of 1, 2 or 4 bytes, zero-extended, or the word at an
   * offset: {@code stats+4}.
   */
  public int read(String name) {
    return variables.readScalar(name);
  }

  /** Writes what {@link #read} reads. */
  public void write(String name, int value) {
    variables.writeScalar(name, value);
  }

  /** Reads a byte, zero-extended. */
  public int read8(int address) {
    return variables.readValue(address, 1);
  }

  /** Reads a halfword, zero-extended. */
  public int read16(int address) {
    return variables.readValue(address, 2);
  }

  /** Reads a word. */
  public int read32(int address) {
    return variables.readValue(address, 4);
  }

  /** Writes a byte. */
  public void write8(int address, int value) {
    variables.writeValue(address, 1, value);
  }

  /** Writes a halfword. */
  public void write16(int address, int value) {
    variables.writeValue(address, 2, value);
  }

  /** Writes a word. */
  public void write32(int address, int value) {
    variables.writeValue(address, 4, value);
  }

  /** Reads a range of memory. */
  public byte[] readBytes(int address, int length) {
    return variables.read(address, length);
  }

  /** Reads a whole variable, or from an offset to its end: {@code buffer+16}. */
  public byte[] readBytes(String name) {
    return variables.read(name);
  }

  /** Writes a range of memory. */
  public void writeBytes(int address, byte[] bytes) {
    variables.write(address, bytes);
  }

  /** Writes a variable from its start or an offset, and refuses bytes beyond its end. */
  public void writeBytes(String name, byte[] bytes) {
    variables.write(name, bytes);
  }

  /**
   * Queues input for the UART, which gets it at line rate once the firmware has set it up. A
   * semihosting read takes from the same queue, also on a board without a UART.
   *
   * @throws IllegalArgumentException if more than 16 MiB would wait in it
   */
  public void sendInput(byte[] bytes) {
    machine.input.send(bytes);
  }

  /** Queues text as UTF-8. */
  public void sendInput(String text) {
    sendInput(text.getBytes(UTF_8));
  }

  /** Makes a semihosting read give end of file once the queue is empty, where it would wait. */
  public void endInput() {
    machine.input.end();
  }

  /** Returns what the firmware has printed, or at least the last MiB of it. */
  public byte[] consoleBytes() {
    return machine.console.bytes();
  }

  /** Returns {@link #consoleBytes} as UTF-8 text. */
  public String console() {
    return new String(consoleBytes(), UTF_8);
  }

  /** Returns those of {@link #consoleBytes} that came out of the UART. */
  public byte[] uartBytes() {
    return machine.uart.bytes();
  }

  /** Returns the diagnostics so far, each once, in the order in which they first came. */
  public List<Diagnostic> diagnostics() {
    return machine.log.entries().stream()
        .map(entry -> new Diagnostic(entry, machine.narrator.tell(entry)))
        .toList();
  }

  /** Returns the whole SPI flash, as {@link Sec2410Builder#spi} reads it raw. */
  public byte[] spiImage() {
    return machine.image(Store.SPI_FLASH);
  }

  /** Returns the OTP's 1,024 bytes and then its 16 boot rows, even if it is locked. */
  public byte[] otpImage() {
    return machine.image(Store.OTP);
  }

  /**
   * Writes {@link #spiImage} to a file, which is replaced whole or not at all.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  public void saveSpi(Path file) {
    OutputFiles.write(file, spiImage());
  }

  /** As {@link #saveSpi}, for {@link #otpImage}. */
  public void saveOtp(Path file) {
    OutputFiles.write(file, otpImage());
  }

  /** Saves the whole state. */
  public Snapshot snapshot() {
    control.requireBoundary();
    return new Snapshot(this);
  }

  /**
   * Goes back, or forward, to a snapshot of this chip or of another from the same builder, on
   * either engine.
   *
   * @throws IllegalArgumentException if the snapshot is of another board, images or parameters
   */
  public void restore(Snapshot snapshot) {
    snapshot.restoreInto(this, firstCard);
  }

  /**
   * Frees the native memory. A closed chip can still be read, but not run.
   *
   * @throws AssertionError as {@link #requireFaultsFired} does, unless that has thrown already
   */
  @Override
  public void close() {
    if (control.close() && !toldOfMisses) {
      requireFaultsFired();
    }
  }

  /** A delay in ticks, made longer. */
  static long later(long delay, Duration more) {
    return Math.min(delay + Ticks.of(requireNotNegative(more)), Ticks.NEVER);
  }

  static Duration requireNotNegative(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("a time cannot be negative: " + time);
    }
    return time;
  }
}
