package dev.sec2410;

import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.text.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A fault for {@link Sec2410#inject}: what goes wrong, when, and how often. It is immutable: each
 * method returns a changed copy.
 *
 * <pre>{@code
 * chip.inject(CardFaults.parityError().onCharacter(3).times(2));
 * chip.inject(ChipFaults.powerLoss().onReaching("commit").after(Duration.ofMillis(1)));
 * chip.inject(Fault.parse("card.parity character=3 times=2"));   // as on the command line
 * }</pre>
 *
 * <p>It takes one trigger, and without any it begins when it is injected. Counts start at 1, with
 * the injection. A place is a symbol, a register such as {@code UART.LSR} or a number, and may end
 * in an offset: {@code main+0x12}. A bad name or value is an {@link IllegalArgumentException}, here
 * or, if only a chip can tell, at the injection.
 */
public final class Fault {
  final FaultSpec spec;

  Fault(FaultSpec spec) {
    this.spec = spec;
  }

  /** Reads a name of the catalogue and any settings, as {@link #toString} writes them. */
  public static Fault parse(String text) {
    return new Fault(FaultSpec.parse(text));
  }

  /** Sets a parameter, or any other setting, by its name in the catalogue. */
  public Fault with(String name, String value) {
    return new Fault(spec.with(name, value));
  }

  /** As {@link #with(String, String)}, for a number. */
  public Fault with(String name, long value) {
    return with(name, Long.toString(value));
  }

  /** As {@link #with(String, String)}, for a chip time. */
  public Fault with(String name, Duration value) {
    return with(name, Durations.format(Sec2410.requireNotNegative(value)));
  }

  /** Triggers it at a chip time since power-on. */
  public Fault at(Duration time) {
    return with("at", time);
  }

  /** Triggers it at a cycle since power-on. */
  public Fault atCycle(long cycle) {
    return with("cycle", cycle);
  }

  /** Triggers it again and again. */
  public Fault every(Duration period) {
    return with("every", period);
  }

  /** Triggers it when the core is about to execute the instruction at a place. */
  public Fault onReaching(String place) {
    return with("reaches", place);
  }

  /** As {@link #onReaching(String)}, for the nth time. */
  public Fault onReaching(String place, long nth) {
    return onReaching(place).with("nth", nth);
  }

  /** Triggers it just before the core's next read of, or write to, a place. */
  public Fault onAccess(String place) {
    return with("access", place);
  }

  /** As {@link #onAccess(String)}, for the nth time. */
  public Fault onAccess(String place, long nth) {
    return onAccess(place).with("nth", nth);
  }

  /** As {@link #onAccess(String)}, for a read. */
  public Fault onRead(String place) {
    return with("read", place);
  }

  /** As {@link #onRead(String)}, for the nth time. */
  public Fault onRead(String place, long nth) {
    return onRead(place).with("nth", nth);
  }

  /** As {@link #onAccess(String)}, for a write. */
  public Fault onWrite(String place) {
    return with("write", place);
  }

  /** As {@link #onWrite(String)}, for the nth time. */
  public Fault onWrite(String place, long nth) {
    return onWrite(place).with("nth", nth);
  }

  /**
   * Triggers it as the nth character begins: for a UART fault, of those that the terminal sends;
   * for any other, of those on the card's line in either direction.
   */
  public Fault onCharacter(long nth) {
    return with("character", nth);
  }

  /** Triggers it as the nth block begins: of AES for an AES fault, and else of T=1. */
  public Fault onBlock(long nth) {
    return with("block", nth);
  }

  /** Triggers it when the card takes up its nth command. */
  public Fault onApdu(long nth) {
    return with("apdu", nth);
  }

  /** Delays it from its trigger, or without one from its injection. */
  public Fault after(Duration delay) {
    return with("after", delay);
  }

  /** Makes it fire several times running. */
  public Fault times(long count) {
    return with("times", count);
  }

  /** Makes it fire each time that it can, for good. */
  public Fault always() {
    return with("times", "always");
  }

  /** Makes it fire each time that it can, or stay held, for a while. */
  public Fault lasting(Duration time) {
    return with("for", time);
  }

  /** Leaves each firing to chance, drawn from {@link Sec2410Builder#seed}. */
  public Fault withProbability(double probability) {
    return with("probability", Double.toString(probability));
  }

  /** Lets a test pass although it never fired. */
  public Fault optional() {
    return with("optional", "true");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fault fault && toString().equals(fault.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** Returns its text, such as {@code card.parity character=3}, which {@code --fault} takes. */
  @Override
  public String toString() {
    return spec.toString();
  }
}
