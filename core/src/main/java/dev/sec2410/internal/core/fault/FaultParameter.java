package dev.sec2410.internal.core.fault;

import dev.sec2410.internal.core.time.Ticks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One setting of a {@link FaultType}, as users write it in Java, YAML and on the command line. */
public final class FaultParameter {
  /** What its text means. */
  public enum Kind {
    /** Decimal, or hexadecimal after 0x. */
    NUMBER,
    /** Such as 250ms. Its number is in ticks. */
    TIME,
    /** One of {@link #choices}. Its number is the index. */
    CHOICE,
    /** A number, a symbol or a register, with an optional offset. */
    ADDRESS,
    /** An interrupt's name or number. Its number is that of the exception. */
    INTERRUPT,
    /** A name that the site looks up, such as a pin's. It has no number. */
    NAME
  }

  private final String name;
  private final Kind kind;
  private final String description;
  private final long least;
  private final long most;
  private final List<String> choices;
  private final @Nullable String fallback;

  private FaultParameter(
      String name,
      Kind kind,
      String description,
      long least,
      long most,
      List<String> choices,
      @Nullable String fallback) {
    this.name = name;
    this.kind = kind;
    this.description = description;
    this.least = least;
    this.most = most;
    this.choices = choices;
    this.fallback = fallback;
  }

  public static FaultParameter number(String name, long least, long most, String description) {
    return new FaultParameter(name, Kind.NUMBER, description, least, most, List.of(), null);
  }

  /** A time of at least one tick. */
  public static FaultParameter time(String name, String description) {
    return new FaultParameter(name, Kind.TIME, description, 1, Ticks.NEVER, List.of(), null);
  }

  public static FaultParameter choice(String name, List<String> choices, String description) {
    return new FaultParameter(name, Kind.CHOICE, description, 0, 0, choices, null);
  }

  public static FaultParameter address(String name, String description) {
    return new FaultParameter(name, Kind.ADDRESS, description, 0, 0, List.of(), null);
  }

  public static FaultParameter interrupt(String name, String description) {
    return new FaultParameter(name, Kind.INTERRUPT, description, 0, 0, List.of(), null);
  }

  public static FaultParameter named(String name, String description) {
    return new FaultParameter(name, Kind.NAME, description, 0, 0, List.of(), null);
  }

  /** Gives it a default, as a user would write it. */
  public FaultParameter orElse(String text) {
    return new FaultParameter(name, kind, description, least, most, choices, text);
  }

  /** Lets it be left out, with a meaning that its description gives. */
  public FaultParameter optional() {
    return orElse("");
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  public String description() {
    return description;
  }

  public long least() {
    return least;
  }

  public long most() {
    return most;
  }

  public List<String> choices() {
    return choices;
  }

  public boolean isRequired() {
    return fallback == null;
  }

  /** Its default, or an empty text if it has none. */
  public String fallback() {
    return fallback == null ? "" : fallback;
  }
}
