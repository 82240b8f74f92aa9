package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.smartcard.card.Slot;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.transcript.Recorder;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import java.util.function.Predicate;

/** Something that {@link Sec2410#runUntil} can wait for. */
public final class Until {
  /** Runs a chip until the thing happens, and says whether it did. */
  interface Wait {
    boolean run(Sec2410 chip, Machine machine, long deadline);
  }

  final Wait wait;
  private final String description;

  private Until(String description, Wait wait) {
    this.description = description;
    this.wait = wait;
  }

  /**
   * The core is about to execute the instruction at a symbol. If the last wait stopped right there,
   * this one is for the next arrival.
   */
  public static Until symbol(String name) {
    return new Until(
        name,
        (chip, machine, deadline) ->
            machine.waits.runToAddress(machine.variables.codeAddress(name), deadline));
  }

  /** As {@link #symbol}, for an address. Its Thumb bit is ignored. */
  public static Until address(int address) {
    return new Until(
        "address " + Words.hex(address & ~1),
        (chip, machine, deadline) -> machine.waits.runToAddress(address & ~1, deadline));
  }

  /**
   * The firmware has printed some text, now or earlier. As in {@code expect}, the search starts
   * where the last text that was waited for ended.
   */
  public static Until console(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return new Until(
        "console text " + Narrator.quote(text),
        (chip, machine, deadline) -> machine.waits.runToText(machine.console, bytes, deadline));
  }

  /** As {@link #console}, for any bytes, among those that came out of the UART. */
  public static Until uart(byte[] bytes) {
    byte[] wanted = bytes.clone();
    return new Until(
        "the UART's bytes " + Hex.format(wanted),
        (chip, machine, deadline) -> machine.waits.runToText(machine.uart, wanted, deadline));
  }

  /** The cards in the slot have answered this many commands since power-on, or more. */
  public static Until apdus(long count) {
    return new Until(
        "the card's answer to APDU " + count,
        (chip, machine, deadline) -> {
          Recorder recorder = machine.part(Slot.class, "card slot").recorder();
          return machine.waits.runToNotice(() -> recorder.responses() >= count, deadline);
        });
  }

  /** {@link Sec2410#resets()} has come to a count. */
  public static Until resets(long count) {
    return new Until(
        "reset " + count,
        (chip, machine, deadline) ->
            machine.waits.runToNotice(() -> chip.resets() >= count, deadline));
  }

  /** The boot ROM is in its {@linkplain Bootloader update mode}, now or later. */
  public static Until updateMode() {
    return new Until(
        "the boot ROM's update mode",
        (chip, machine, deadline) ->
            machine.waits.runToNotice(Bootloader.watchOf(chip)::isInUpdateMode, deadline));
  }

  /**
   * A pin is at a level, now or for however short a time. To wait for an edge, wait for the other
   * level first.
   */
  public static Until pin(String name, boolean high) {
    return new Until(
        name + (high ? " to be high" : " to be low"),
        (chip, machine, deadline) ->
            machine.waits.runToPin(machine.pins.named(name), high, deadline));
  }

  /**
   * A condition holds. It is tested at once and after every step, which is exact but much slower
   * than the other waits. It may read the chip, but must not run it.
   *
   * @param description completes "waiting for ..." in the message of a failed wait
   */
  public static Until condition(String description, Predicate<Sec2410> condition) {
    return new Until(
        description,
        (chip, machine, deadline) ->
            machine.waits.runToCondition(() -> condition.test(chip), deadline));
  }

  @Override
  public String toString() {
    return description;
  }
}
