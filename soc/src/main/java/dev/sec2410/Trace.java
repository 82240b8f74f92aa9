package dev.sec2410;

import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import dev.sec2410.internal.soc.TextOutput;
import dev.sec2410.internal.soc.trace.InstructionLog;
import dev.sec2410.internal.soc.trace.RegisterLog;
import dev.sec2410.internal.soc.trace.UsbCapture;
import dev.sec2410.internal.soc.wave.VcdFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A record of a chip's run that streams to a file, so that its length costs no memory. It changes
 * no cycle. The file gets its name when the trace or the chip is closed, and is whole then.
 *
 * <p>Each factory throws an {@link java.io.UncheckedIOException} if the file cannot be written. So
 * does a run or {@link #close}, if that turns out later.
 */
public final class Trace implements AutoCloseable {
  private final TextOutput output;
  private final Recording<?> recording;
  private final List<Trace> open;

  private Trace(Sec2410 chip, Path file, BiFunction<Machine, TextOutput, Observer> writer) {
    TextOutput text = new TextOutput(file);
    output = text;
    try {
      recording = new Recording<>(chip, machine -> writer.apply(machine, text));
    } catch (RuntimeException refusal) {
      text.abandon();
      throw refusal;
    }
    open = chip.control.traces;
    open.add(this);
  }

  /**
   * Starts a trace of instructions, each with its cycle, its length, its place and its text.
   *
   * @param functions the only ones to trace; without any, all code and all exceptions
   * @throws IllegalArgumentException if a name is no function's
   */
  public static Trace instructions(Sec2410 chip, Path file, String... functions) {
    return new Trace(
        chip, file, (machine, text) -> new InstructionLog(machine, text, List.of(functions)));
  }

  /**
   * Starts a waveform, as a VCD file: the pins, the SPI bus bit by bit, the interrupt lines and the
   * active exception.
   *
   * @param signals the only ones to record, such as {@code SC_IO} or {@code UART_*}; without any,
   *     all
   * @throws IllegalArgumentException if one of these matches no signal
   */
  public static Trace waveform(Sec2410 chip, Path file, String... signals) {
    return new Trace(
        chip, file, (machine, text) -> VcdFile.record(machine, text, List.of(signals)));
  }

  /**
   * Starts a trace of the core's accesses to registers, each with its cycle, its value, its fields
   * and the firmware's place.
   *
   * @param names the only blocks and registers to trace, such as {@code UART}, {@code TIMER0.CTL}
   *     or {@code TIMER*}; without any, all
   * @throws IllegalArgumentException if one of these matches no block and no register
   */
  public static Trace registers(Sec2410 chip, Path file, String... names) {
    return new Trace(chip, file, (machine, text) -> new RegisterLog(machine, text, List.of(names)));
  }

  /**
   * Starts a capture of the USB host's transfers, as a pcap file for Wireshark. Start it before the
   * enumeration, from which Wireshark learns the device's classes.
   *
   * @throws IllegalArgumentException on a board without USB
   */
  public static Trace usb(Sec2410 chip, Path file) {
    return new Trace(chip, file, UsbCapture::new);
  }

  /** Ends it without a file, unless it is closed already. An older file stays as it was. */
  public void discard() {
    output.abandon();
    close();
  }

  /** Ends it, and finishes its file. */
  @Override
  public void close() {
    open.remove(this);
    recording.stop();
  }
}
