package dev.sec2410.internal.core.fault;

import java.util.List;

/**
 * An entry of the fault catalogue.
 *
 * @param name its family and its own name, such as {@code card.parity}
 * @param summary one sentence on what it does
 * @param subject for a {@link Shape#CHANCE}, what it strikes, such as "character"
 * @param lasting whether it strikes every time unless told otherwise, and not once
 */
public record FaultType(
    String name,
    Shape shape,
    String summary,
    String subject,
    boolean lasting,
    List<FaultParameter> parameters) {
  /** What its trigger sets off. */
  public enum Shape {
    /** It strikes the next time that the model comes by its {@link Chance}. */
    CHANCE,
    /** It happens there and then: an {@link Action}. */
    ACTION,
    /** A condition begins: a {@link Hold}. */
    HOLD
  }

  /** A fault that strikes the next subject after its trigger. */
  public static FaultType once(
      String name, String subject, String summary, FaultParameter... parameters) {
    return new FaultType(name, Shape.CHANCE, summary, subject, false, List.of(parameters));
  }

  /** A fault that strikes every subject after its trigger. */
  public static FaultType lasting(
      String name, String subject, String summary, FaultParameter... parameters) {
    return new FaultType(name, Shape.CHANCE, summary, subject, true, List.of(parameters));
  }

  public static FaultType action(String name, String summary, FaultParameter... parameters) {
    return new FaultType(name, Shape.ACTION, summary, "", false, List.of(parameters));
  }

  public static FaultType hold(String name, String summary, FaultParameter... parameters) {
    return new FaultType(name, Shape.HOLD, summary, "", false, List.of(parameters));
  }

  /** Such as {@code card}. */
  public String family() {
    return name.substring(0, name.indexOf('.'));
  }
}
