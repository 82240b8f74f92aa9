package dev.sec2410.internal.soc.fault;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What any fault can be told beside its own parameters and the occasions: when, and how often. */
public enum Setting {
  AT("TIME", true, "At this chip time since power-on"),
  CYCLE("N", true, "At this cycle since power-on"),
  EVERY("TIME", true, "Each time that this has passed"),
  REACHES("ADDRESS", true, "When the core is about to execute this instruction"),
  ACCESS("ADDRESS", true, "When the core reads or writes this register, variable or address"),
  READ("ADDRESS", true, "When it reads it"),
  WRITE("ADDRESS", true, "When it writes it"),
  NTH("N", false, "Which arrival or access it is, counted from the injection; 1 by default"),
  AFTER("TIME", false, "This long after the trigger, or without one after the injection"),
  TIMES("N|always", false, "How often it fires"),
  FOR("TIME", false, "How long it goes on firing, or is held"),
  PROBABILITY("0..1", false, "The odds each time that it could fire, drawn from the chip's seed"),
  OPTIONAL("true|false", false, "Whether a test may pass although it never fired");

  /** The keys of the triggers that name a place. */
  static final List<String> PLACES = List.of("reaches", "access", "read", "write");

  private final String form;
  private final boolean trigger;
  private final String description;

  Setting(String form, boolean trigger, String description) {
    this.form = form;
    this.trigger = trigger;
    this.description = description;
  }

  static Optional<Setting> named(String key) {
    return Stream.of(values()).filter(setting -> setting.key().equals(key)).findFirst();
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its value, as the listing shows it. */
  public String form() {
    return form;
  }

  public String description() {
    return description;
  }

  /** A fault has at most one such. */
  public boolean isTrigger() {
    return trigger;
  }
}
