package dev.sec2410.internal.core.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.cpu.DebugCalls;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Answers the firmware's semihosting calls, as a debugger does. */
public final class Semihosting implements DebugCalls, Stateful, AutoCloseable {
  private static final int ADP_STOPPED_APPLICATION_EXIT = 0x20026;
  private static final long EPOCH = Instant.parse("2020-01-01T00:00:00Z").getEpochSecond();
  private static final int MAX_TRANSFER_BYTES = 1 << 20;
  private static final int MAX_TEMPORARY_ID = 255;
  private static final int HEAP_INFO_BYTES = 16;

  private final FirmwareMemory memory;
  private final Scheduler time;
  private final Diagnostics diagnostics;
  private final SemihostingHost host;
  private final HostFiles hostFiles;
  private final OpenFiles files;
  private final byte[] commandLine;
  private int errno;

  /**
   * Wires semihosting to a system.
   *
   * @param folder where the firmware's files are, or null to refuse it all files
   * @param commandLine SYS_GET_CMDLINE's answer. Its first word is argv[0] to newlib, but argv[1]
   *     to picolibc.
   */
  public Semihosting(
      Bus bus,
      Scheduler time,
      Diagnostics diagnostics,
      SemihostingHost host,
      @Nullable Path folder,
      String commandLine) {
    this.memory = new FirmwareMemory(bus);
    this.time = time;
    this.diagnostics = diagnostics;
    this.host = host;
    this.hostFiles = new HostFiles(folder, diagnostics);
    this.files = new OpenFiles(host, hostFiles);
    this.commandLine = terminated(commandLine);
  }

  /** Only a console read that finds no input is {@link #NOT_READY}, and it changes nothing. */
  @Override
  public long call(int operation, int parameter) {
    memory.bytesMoved = 0;
    long result = attempt(operation, parameter);
    return result == NOT_READY ? NOT_READY : Integer.toUnsignedLong((int) result);
  }

  /** The bytes of memory that the last call read or wrote. */
  public long bytesMoved() {
    return memory.bytesMoved;
  }

  /** The chip was reset: closes the firmware's files. */
  public void reset() {
    files.closeAll();
    errno = 0;
  }

  /** Tells, later on, whether the run from here can be repeated without touching the host. */
  public BooleanSupplier repeatability() {
    return hostFiles.repeatability();
  }

  @Override
  public void close() {
    files.closeAll();
    hostFiles.dropJournal();
  }

  private long attempt(int number, int parameter) {
    Operation operation = Operation.of(number);
    if (operation == null) {
      errno = Errno.ENOSYS;
      diagnostics.report(
          Problems.UNKNOWN_OPERATION, "semihosting has no operation " + Words.hex(number) + ".");
      return -1;
    }
    try {
      return perform(operation, parameter);
    } catch (CallFailure failure) {
      note(operation, failure);
      return -1;
    }
  }

  private long perform(Operation operation, int block) throws CallFailure {
    return switch (operation) {
      case SYS_OPEN -> files.open(name(block, 0, 2), OpenMode.of(memory.field(block, 1)));
      case SYS_CLOSE -> succeed(() -> files.close(memory.field(block, 0)));
      case SYS_WRITEC -> writeCharacter(block);
      case SYS_WRITE0 -> succeed(() -> files.print(memory.readString(block)));
      case SYS_WRITE, SYS_READ -> transfer(operation, block);
      case SYS_READC -> readCharacter();
      case SYS_ISERROR -> memory.field(block, 0) < 0 ? 1 : 0;
      case SYS_ISTTY -> files.isConsole(memory.field(block, 0)) ? 1 : 0;
      case SYS_SEEK -> succeed(() -> files.seek(memory.field(block, 0), memory.field(block, 1)));
      case SYS_FLEN -> files.length(memory.field(block, 0));
      case SYS_TMPNAM -> temporaryName(block);
      case SYS_REMOVE -> succeed(() -> files.remove(name(block, 0, 1)));
      case SYS_RENAME -> succeed(() -> files.rename(name(block, 0, 1), name(block, 2, 3)));
      case SYS_CLOCK -> time.now() / (Ticks.PER_SECOND / 100);
      case SYS_TIME -> EPOCH + time.now() / Ticks.PER_SECOND;
      case SYS_SYSTEM ->
          throw new CallFailure(
              Errno.ENOSYS, Problems.SYSTEM_REFUSED, "firmware may not run commands on the host.");
      case SYS_ERRNO -> errno;
      case SYS_GET_CMDLINE -> commandLine(block);
      case SYS_HEAPINFO -> heapInfo(block);
      case SYS_EXIT -> exit(block, 0);
      case SYS_EXIT_EXTENDED -> exit(memory.field(block, 0), memory.field(block, 1));
      case SYS_ELAPSED ->
          succeed(() -> memory.writeWords(block, (int) time.now(), (int) (time.now() >>> 32)));
      case SYS_TICKFREQ -> Ticks.PER_SECOND;
    };
  }

  // The result is the count of bytes not moved, on failure too: picolibc subtracts it unchecked.
  private long transfer(Operation operation, int block) throws CallFailure {
    int handle = memory.field(block, 0);
    int buffer = memory.field(block, 1);
    int length = memory.field(block, 2);
    int part = (int) Math.min(Integer.toUnsignedLong(length), MAX_TRANSFER_BYTES);
    try {
      if (operation == Operation.SYS_WRITE) {
        memory.requireReadable(buffer, length);
        files.write(handle, memory.read(buffer, part));
        return Integer.toUnsignedLong(length) - part;
      }
      memory.requireWritable(buffer, length);
      byte[] data = files.read(handle, part);
      if (data == null) {
        return NOT_READY;
      }
      memory.write(buffer, data);
      return Integer.toUnsignedLong(length) - data.length;
    } catch (CallFailure failure) {
      note(operation, failure);
      return length;
    }
  }

  private int writeCharacter(int address) throws CallFailure {
    host.print(memory.readByte(address));
    return 0;
  }

  private long readCharacter() {
    int input = host.readInput();
    return switch (input) {
      case SemihostingHost.NO_INPUT_YET -> NOT_READY;
      case SemihostingHost.END_OF_INPUT -> -1;
      default -> input;
    };
  }

  private int temporaryName(int block) throws CallFailure {
    int id = memory.field(block, 1);
    byte[] name = terminated("tmp" + id + ".tmp");
    if (id < 0 || id > MAX_TEMPORARY_ID || !fits(name, memory.field(block, 2))) {
      throw new CallFailure(Errno.EINVAL);
    }
    memory.write(memory.field(block, 0), name);
    return 0;
  }

  private int commandLine(int block) throws CallFailure {
    int buffer = memory.field(block, 0);
    int size = memory.field(block, 1);
    if (!fits(commandLine, size)) {
      // Both C libraries would start main without its arguments, and without a word.
      throw new CallFailure(
          Errno.E2BIG,
          Problems.LIMIT,
          String.format(
              Locale.ROOT,
              "the command line needs %s bytes, and the firmware's buffer has %s.",
              Words.count(commandLine.length),
              Words.count(size)));
    }
    memory.requireWritable(block + Integer.BYTES, Integer.BYTES);
    memory.write(buffer, commandLine);
    memory.writeWords(block + Integer.BYTES, commandLine.length - 1);
    return 0;
  }

  // Zeros leave the heap to the linker script: newlib then grows it from `end` up to the stack.
  private int heapInfo(int pointer) throws CallFailure {
    int block = memory.field(pointer, 0);
    // picolibc 1.8 passes a zeroed block itself, not the address of a pointer to it.
    if (block == 0
        && Arrays.equals(memory.read(pointer, HEAP_INFO_BYTES), new byte[HEAP_INFO_BYTES])) {
      block = pointer;
    }
    memory.writeWords(block, 0, 0, host.stackTop(), 0);
    return 0;
  }

  private int exit(int reason, int status) {
    host.exit(reason == ADP_STOPPED_APPLICATION_EXIT ? status : 1);
    return 0;
  }

  private String name(int block, int pointerField, int lengthField) throws CallFailure {
    return memory.readName(memory.field(block, pointerField), memory.field(block, lengthField));
  }

  private void note(Operation operation, CallFailure failure) {
    errno = failure.errno();
    Problem problem = failure.problem();
    if (problem != null) {
      diagnostics.report(problem, "semihosting " + operation + " failed: " + failure.getMessage());
    }
  }

  private static boolean fits(byte[] bytes, int bufferSize) {
    return Integer.compareUnsigned(bytes.length, bufferSize) <= 0;
  }

  private static byte[] terminated(String text) {
    return (text + "\0").getBytes(UTF_8);
  }

  private static int succeed(Step step) throws CallFailure {
    step.run();
    return 0;
  }

  @Override
  public void exchange(State state) {
    errno = state.field("errno", errno);
    state.part("handles", files);
    state.part("hostFiles", hostFiles);
  }

  /** An operation whose only result is that it did not fail. */
  @FunctionalInterface
  private interface Step {
    void run() throws CallFailure;
  }
}
