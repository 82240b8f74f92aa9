package dev.sec2410;

import dev.sec2410.ReaderException.Reason;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.uart.Terminal;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.smartcard.host.Features;
import dev.sec2410.internal.smartcard.host.Host;
import dev.sec2410.internal.smartcard.host.HostFailure;
import dev.sec2410.internal.smartcard.host.HostState;
import dev.sec2410.internal.smartcard.host.SerialTransport;
import dev.sec2410.internal.smartcard.host.Transport;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.soc.HostPort;
import dev.sec2410.internal.soc.UsbCcid;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The host's side of a card reader, in the manner of PC/SC. It knows only what the chip's CCID
 * firmware tells it over the wire, and each call runs the chip until that firmware has answered.
 *
 * <pre>{@code
 * ReaderHost reader = ReaderHost.overUart(chip);
 * reader.connect();
 * ReaderResponse response = reader.transmit("00 B0 00 00 05");
 * }</pre>
 *
 * <p>A call that fails throws a {@link ReaderException}. The connection belongs to the chip: all of
 * its readers share it, and a {@link Snapshot} holds it.
 */
public final class ReaderHost {
  /** The {@link #control} code that lists the features of PC/SC part 10. */
  public static final int GET_FEATURE_REQUEST = 0x4200_0000 + 3400;

  /** The {@link #control} code that sends its bytes to the firmware as PC_to_RDR_Escape. */
  public static final int ESCAPE = 0x4200_0000 + 1;

  private static final byte FEATURE_CCID_ESC_COMMAND = 0x13;
  private static final String GOAL = "the reader's answer";

  /** A way of talking to a card. */
  public enum Protocol {
    T0(0),
    T1(1),
    /** Each command is one PC_to_RDR_XfrBlock, as it is, and there is no PPS. */
    RAW(HostState.RAW);

    private final int number;

    Protocol(int number) {
      this.number = number;
    }

    static Optional<Protocol> of(int number) {
      return Stream.of(values()).filter(protocol -> protocol.number == number).findFirst();
    }
  }

  /** What is done to the card as a connection begins or ends. */
  public enum CardAction {
    /** Nothing, but that a connection powers a card that is off. */
    NO_RESET,
    COLD_RESET,
    WARM_RESET,
    /** Only at the end. */
    UNPOWER,
    /** Only at the end, and if the firmware has PC_to_RDR_Mechanical. */
    EJECT
  }

  private final Sec2410 chip;

  /** Makes the driver of a call that may take so many ticks. */
  private final LongFunction<Host> hosts;

  private final @Nullable Duration limit;
  private final boolean followsUp;

  private ReaderHost(
      Sec2410 chip, LongFunction<Host> hosts, @Nullable Duration limit, boolean followsUp) {
    this.followsUp = followsUp;
    this.chip = chip;
    this.hosts = hosts;
    this.limit = limit;
  }

  /**
   * Returns the host of firmware that speaks CCID at TPDU level on the UART.
   *
   * @throws IllegalArgumentException on a board without a UART
   */
  public static ReaderHost overUart(Sec2410 chip) {
    return overUart(chip, Features.SERIAL.bits());
  }

  /**
   * As {@link #overUart(Sec2410)}, for firmware that does more by itself.
   *
   * @param features the dwFeatures that its CCID descriptor would have
   */
  public static ReaderHost overUart(Sec2410 chip, int features) {
    chip.machine.part(Terminal.class, "UART");
    HostPort port =
        new HostPort(
            chip.machine, chip.host, (tick, wait) -> chip.control.tryUntil(GOAL, tick, wait));
    Transport line = new SerialTransport(port);
    Features known = new Features(features);
    return new ReaderHost(chip, ticks -> new Host(line, chip.host, known, ticks), null, true);
  }

  /**
   * Returns the host of firmware that has a CCID interface on USB. Its first call plugs the cable
   * in, unless the {@link UsbHost} has been used for that.
   *
   * @throws IllegalArgumentException on a board without USB
   */
  public static ReaderHost overUsb(Sec2410 chip) {
    HostController controller = chip.usb.controller();
    LongFunction<Host> hosts =
        ticks -> UsbCcid.open(controller, chip.usb.client(ticks), chip.usb, chip.host, ticks);
    return new ReaderHost(chip, hosts, null, true);
  }

  /** Returns the same reader, whose calls may each take this long in place of the chip's limit. */
  public ReaderHost within(Duration chipTime) {
    return new ReaderHost(chip, hosts, Sec2410.requireNotNegative(chipTime), followsUp);
  }

  /**
   * Returns the same reader, but one that leaves a T=0 card's {@code 61 XX} and {@code 6C XX} to
   * its caller, as SCardTransmit does.
   */
  public ReaderHost withoutGetResponse() {
    return new ReaderHost(chip, hosts, limit, false);
  }

  /** Connects to the card without a reset, in T=1 or T=0. */
  public Protocol connect() {
    return connect(CardAction.NO_RESET, Set.of(Protocol.T0, Protocol.T1));
  }

  /**
   * Connects to the card, and returns the first of T=1, T=0 and raw that is acceptable and that the
   * card offers. A PPS asks for the card's best rate; if that fails, the card is reset and asked
   * for less.
   *
   * @throws IllegalArgumentException if the action is only for the end, or no protocol is given
   */
  public Protocol connect(CardAction action, Set<Protocol> acceptable) {
    if (action == CardAction.UNPOWER || action == CardAction.EJECT) {
      throw new IllegalArgumentException(action + " can only end a connection");
    } else if (acceptable.isEmpty()) {
      throw new IllegalArgumentException("a connection to the card needs a protocol");
    }
    Set<Integer> numbers = acceptable.stream().map(each -> each.number).collect(Collectors.toSet());
    return connecting(
        host -> {
          if (action == CardAction.NO_RESET) {
            host.activate();
          } else {
            host.reset(action == CardAction.COLD_RESET);
          }
          return Protocol.of(host.select(numbers)).orElseThrow();
        });
  }

  /** Connects to the reader alone. That needs no card, and leaves one as it is. */
  public void connectToReader() {
    connecting(Host::slot);
  }

  private <T> T connecting(Function<Host, T> action) {
    if (isConnected()) {
      throw new ReaderException(Reason.ACCESS_DENIED, "The reader is connected already.");
    }
    T result = call(action);
    chip.host.connected = true;
    return result;
  }

  /** Returns whether a connection has begun and not ended, whatever has become of the card. */
  public boolean isConnected() {
    return chip.host.connected;
  }

  /** Ends the connection, and leaves the card as it is. */
  public void disconnect() {
    disconnect(CardAction.NO_RESET);
  }

  /**
   * Ends the connection, if there is one. A card that has gone is no error. After any failure but
   * that to eject, the connection has ended too.
   */
  public void disconnect(CardAction action) {
    if (isConnected()) {
      call(
          host -> {
            if (action == CardAction.EJECT) {
              host.eject();
            }
            chip.host.connected = false;
            if (action == CardAction.COLD_RESET || action == CardAction.WARM_RESET) {
              host.resetIfPresent(action == CardAction.COLD_RESET);
            } else if (action == CardAction.UNPOWER) {
              host.powerOff();
            }
            return action;
          });
    }
  }

  /** Asks the firmware for the slot's state. It needs no connection. */
  public ReaderStatus status() {
    return call(ReaderStatus::new);
  }

  /** As {@link #awaitCard(boolean, Duration)}, for as long as a call may take. */
  public boolean awaitCard(boolean present) {
    return awaitCard(present, limit());
  }

  /**
   * Runs the chip until the firmware says that a card is in, or that none is. False if it won't.
   */
  public boolean awaitCard(boolean present, Duration chipTime) {
    long ticks = Ticks.of(Sec2410.requireNotNegative(chipTime));
    return call(host -> host.awaitCard(present, ticks));
  }

  /** As {@link #transmit(byte[])}, for hexadecimal text. */
  public ReaderResponse transmit(String command) {
    return transmit(Hex.parse(command));
  }

  /** As {@link #transmit(byte[], int)}, for a response of any size. */
  public ReaderResponse transmit(byte[] command) {
    return transmit(command, Integer.MAX_VALUE);
  }

  /**
   * Sends a command APDU of any case, short or extended, and returns the card's response.
   *
   * @param mostData how many bytes the response may have before SW1 and SW2
   * @throws IllegalArgumentException if the command is empty, or the most is negative
   * @throws IllegalStateException without a connection
   */
  public ReaderResponse transmit(byte[] command, int mostData) {
    if (command.length == 0) {
      throw new IllegalArgumentException("the command is empty");
    } else if (mostData < 0) {
      throw new IllegalArgumentException("a response's size cannot be negative: " + mostData);
    } else if (!isConnected()) {
      throw new IllegalStateException("the reader is not connected; call connect first");
    }
    byte[] sent = command.clone();
    return call(host -> new ReaderResponse(host.transmit(sent, mostData, followsUp)));
  }

  /**
   * Gives the reader a command of its own, and returns the answer. It needs no connection.
   *
   * @param code {@link #ESCAPE} or {@link #GET_FEATURE_REQUEST}
   * @throws IllegalArgumentException for an escape without input
   */
  public byte[] control(int code, byte[] input) {
    if (code == GET_FEATURE_REQUEST) {
      return ByteBuffer.allocate(2 + Integer.BYTES)
          .put(FEATURE_CCID_ESC_COMMAND)
          .put((byte) Integer.BYTES)
          .putInt(ESCAPE)
          .array();
    } else if (code != ESCAPE) {
      throw new ReaderException(
          Reason.UNSUPPORTED, "There is no control code " + Words.hex(code) + ".");
    } else if (input.length == 0) {
      throw new IllegalArgumentException("an escape needs at least one byte");
    }
    return call(host -> host.escape(input));
  }

  /** Returns an attribute of the reader or its card. It needs no connection. */
  public <T> T attribute(ReaderAttribute<T> attribute) {
    return call(attribute.source);
  }

  private Duration limit() {
    return limit == null ? chip.control.defaultLimit() : limit;
  }

  private <T> T call(Function<Host, T> action) {
    chip.control.requireOpen();
    if (chip.control.isRunning()) {
      throw new ReaderException(
          Reason.ACCESS_DENIED, "The chip is running already, and the reader cannot wait for it.");
    }
    try {
      return action.apply(hosts.apply(Ticks.of(limit())));
    } catch (HostFailure failure) {
      throw ReaderException.of(failure, chip.control.outcomes);
    } catch (RunException ended) {
      throw ReaderException.of(ended);
    }
  }
}
