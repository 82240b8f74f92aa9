package dev.sec2410.scenario;

import dev.sec2410.RunException;
import dev.sec2410.RunResult;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why a scenario failed. */
final class Failure extends RuntimeException {
  /** The broad reason, which JUnit XML gives as the failure's type. */
  enum Kind {
    /** A step did not get what it wanted. */
    STEP,
    /** The firmware crashed, failed or exited with an error, and no step expected it. */
    ENDING,
    /** An injected fault never fired. */
    FAULT
  }

  private final Kind kind;
  private final String place;
  private final String expected;
  private final String happened;
  private final transient @Nullable RunResult result;

  Failure(Kind kind, String place, String expected, String happened, @Nullable RunResult result) {
    super(place + ": expected " + expected);
    this.kind = kind;
    this.place = place;
    this.expected = expected;
    this.happened = happened;
    this.result = result;
  }

  Failure causedBy(RunException cause) {
    initCause(cause);
    return this;
  }

  Kind kind() {
    return kind;
  }

  /** The step's file, line and column. */
  String place() {
    return place;
  }

  String expected() {
    return expected;
  }

  String happened() {
    return happened;
  }

  /** The limit or the ending that caused it. Nothing if a value or a text was wrong. */
  Optional<RunResult> result() {
    return Optional.ofNullable(result);
  }

  /** What the library threw, if it did. A wait for the firmware's end has only a result. */
  Optional<RunException> runException() {
    return Optional.ofNullable(getCause()).map(RunException.class::cast);
  }
}
