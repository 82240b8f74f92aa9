package dev.sec2410;

import dev.sec2410.internal.smartcard.host.HostFailure;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A call to a {@link ReaderHost} has failed. If time ran out or the firmware ended, its cause is a
 * {@link RunException}.
 */
public final class ReaderException extends RuntimeException {
  /** Why. */
  public enum Reason {
    /** The slot is empty. */
    NO_CARD,
    /** The card has no power, gave no ATR, or has no protocol selected. */
    NOT_READY,
    /** The card has none of the protocols, or the reader lacks the command or the attribute. */
    UNSUPPORTED,
    /** There is a connection already, or a call that runs the chip is under way. */
    ACCESS_DENIED,
    /** The command's length fields do not fit its size. It has not been sent. */
    WRONG_LENGTH,
    /** The card has executed the command, but its response is longer than was allowed. */
    RESPONSE_TOO_LONG,
    /** The reader says that the card did not answer in time, where there is no recovery. */
    CARD_MUTE,
    /** The line has failed, the card has broken its protocol, or T=1 has not recovered. */
    PROTOCOL_ERROR,
    /** The firmware has not answered in time. */
    TIMEOUT,
    /** The firmware has ended, has broken CCID, or reports a fault of its own. */
    DEVICE_ERROR
  }

  private final Reason reason;
  private final int slotError;
  private final int requiredLength;

  ReaderException(Reason reason, String message) {
    this(reason, message, HostFailure.NONE, HostFailure.NONE, null);
  }

  private ReaderException(
      Reason reason,
      String message,
      int slotError,
      int requiredLength,
      @Nullable RunException cause) {
    super(reason + ": " + message, cause);
    this.reason = reason;
    this.slotError = slotError;
    this.requiredLength = requiredLength;
  }

  static ReaderException of(HostFailure failure, Outcomes outcomes) {
    String message = String.valueOf(failure.getMessage());
    if (failure.kind == HostFailure.Kind.TIMEOUT) {
      RunResult result = outcomes.limit(message.substring(0, message.length() - 1));
      return of(new RunException(result.message(), result));
    }
    Reason reason = Reason.valueOf(failure.kind.name());
    return new ReaderException(reason, message, failure.slotError, failure.requiredLength, null);
  }

  static ReaderException of(RunException cause) {
    return new ReaderException(
        cause.result().outcome() == Outcome.LIMIT ? Reason.TIMEOUT : Reason.DEVICE_ERROR,
        String.valueOf(cause.getMessage()),
        HostFailure.NONE,
        HostFailure.NONE,
        cause);
  }

  /** Returns why the call failed. */
  public Reason reason() {
    return reason;
  }

  /** Returns the bError of the firmware's answer, if that is what failed the call. */
  public OptionalInt slotError() {
    return present(slotError);
  }

  /** Returns how many bytes of data a response had that was too long. */
  public OptionalInt requiredLength() {
    return present(requiredLength);
  }

  private static OptionalInt present(int value) {
    return value == HostFailure.NONE ? OptionalInt.empty() : OptionalInt.of(value);
  }
}
