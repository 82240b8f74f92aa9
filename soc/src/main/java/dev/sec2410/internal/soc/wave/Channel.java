package dev.sec2410.internal.soc.wave;

import java.util.List;

/**
 * A signal that a {@link Scope} can record. {@link Channels} lists those of a board.
 *
 * @param aliases its other names: a pin's GPIO number and its other functions
 * @param width in bits; 1 for a level
 * @param number tells it from the others of its source: the exception's for a request or a pending
 *     state, and a pin's place in the board's list
 */
public record Channel(
    String name, List<String> aliases, Group group, int width, Source source, int number) {
  /** Where it belongs in a display. */
  public enum Group {
    PINS,
    SPI,
    INTERRUPTS,
    CORE
  }

  /** What it shows. */
  public enum Source {
    /** A pad's level, or a timer's output. */
    PIN,
    /** The frequency on SC_CLK, in hertz. */
    CARD_CLOCK,
    /** An interrupt line. A pulse within one tick is half a tick wide. */
    REQUEST,
    /** The NVIC's pending bit, be the exception enabled or not. */
    PENDING,
    /** IPSR: the number of the active exception, or 0 in Thread mode. */
    EXCEPTION,
    /** The ticks by which the scope's time is ahead of the chip's, since that has gone back. */
    TIME_SHIFT
  }

  /** The same under one of its names alone. */
  Channel as(String alias) {
    return new Channel(alias, List.of(), group, width, source, number);
  }
}
