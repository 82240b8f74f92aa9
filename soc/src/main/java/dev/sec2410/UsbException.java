package dev.sec2410;

import dev.sec2410.internal.peripherals.usbhost.UsbFailure;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A call to the {@link UsbHost} or one of its clients has failed. If time ran out or the firmware
 * ended, its cause is a {@link RunException}.
 */
public final class UsbException extends RuntimeException {
  /** Why. */
  public enum Reason {
    /** The device has not connected, has gone, or has not been enumerated. */
    NO_DEVICE,
    TIMEOUT,
    STALLED,
    /** Three errors in a row on the wire, babble, a bus reset, or a cancellation. */
    TRANSFER_ERROR,
    BAD_DESCRIPTOR,
    /** The device lacks the interface or the endpoint. */
    UNSUPPORTED,
    /** An answer breaks the rules of its request, of Bulk-Only Transport or of SCSI. */
    PROTOCOL_ERROR,
    /** The device and the host disagree on the direction or length of a command's data. */
    PHASE_ERROR,
    /** A SCSI command has failed, with a {@link UsbException#sense}; or a download was refused. */
    COMMAND_FAILED,
    /** The firmware has exited or crashed. */
    FIRMWARE_ENDED
  }

  private final Reason reason;
  private final int sense;

  private UsbException(Reason reason, String message, int sense, @Nullable RunException cause) {
    super(reason + ": " + message, cause);
    this.reason = reason;
    this.sense = sense;
  }

  UsbException(Reason reason, String message) {
    this(reason, message, UsbFailure.NO_SENSE, null);
  }

  static UsbException of(UsbFailure failure, Outcomes outcomes) {
    String message = String.valueOf(failure.getMessage());
    if (failure.kind == UsbFailure.Kind.TIMEOUT) {
      RunResult result = outcomes.limit(message.substring(0, message.length() - 1));
      return of(new RunException(result.message(), result));
    }
    return new UsbException(Reason.valueOf(failure.kind.name()), message, failure.sense, null);
  }

  static UsbException of(RunException cause) {
    return new UsbException(
        cause.result().outcome() == Outcome.LIMIT ? Reason.TIMEOUT : Reason.FIRMWARE_ENDED,
        String.valueOf(cause.getMessage()),
        UsbFailure.NO_SENSE,
        cause);
  }

  /** Returns why the call failed. */
  public Reason reason() {
    return reason;
  }

  /** Returns what REQUEST SENSE said of a SCSI command that failed. */
  public Optional<UsbDisk.Sense> sense() {
    return sense == UsbFailure.NO_SENSE
        ? Optional.empty()
        : Optional.of(new UsbDisk.Sense(sense >> 16, sense >> 8 & 0xFF, sense & 0xFF));
  }
}
