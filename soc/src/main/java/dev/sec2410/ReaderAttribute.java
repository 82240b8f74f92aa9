package dev.sec2410;

import dev.sec2410.ReaderException.Reason;
import dev.sec2410.internal.smartcard.host.Host;
import dev.sec2410.internal.smartcard.host.Parameters;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Something that {@link ReaderHost#attribute} can tell, under its name in PC/SC part 3. Those that
 * are current need a card with a protocol, and one of another protocol is unsupported. All but the
 * two sizes of T=1 are then the firmware's answer to PC_to_RDR_GetParameters.
 *
 * @param <T> the type of its value
 */
public final class ReaderAttribute<T> {
  /** The firmware's answer to the escape 06. */
  public static final ReaderAttribute<String> VENDOR_IFD_VERSION =
      new ReaderAttribute<>("VENDOR_IFD_VERSION", ReaderAttribute::version);

  /** Whether a card is in. */
  public static final ReaderAttribute<Boolean> ICC_PRESENCE =
      new ReaderAttribute<>("ICC_PRESENCE", host -> host.slot() != Host.Slot.ABSENT);

  /** Whether it has power. */
  public static final ReaderAttribute<Boolean> ICC_INTERFACE_STATUS =
      new ReaderAttribute<>("ICC_INTERFACE_STATUS", host -> host.slot() == Host.Slot.ACTIVE);

  /** The ATR of an active card. */
  public static final ReaderAttribute<Atr> ATR_STRING =
      new ReaderAttribute<>("ATR_STRING", host -> Atr.of(host.requireActive().bytes()));

  /** The protocol that has been selected. */
  public static final ReaderAttribute<ReaderHost.Protocol> CURRENT_PROTOCOL_TYPE =
      new ReaderAttribute<>(
          "CURRENT_PROTOCOL_TYPE",
          host -> ReaderHost.Protocol.of(host.requireProtocol()).orElseThrow());

  /** F, such as 372. */
  public static final ReaderAttribute<Integer> CURRENT_F =
      current("CURRENT_F", line -> line.rate().f());

  /** D, such as 1. */
  public static final ReaderAttribute<Integer> CURRENT_D =
      current("CURRENT_D", line -> line.rate().d());

  /** The extra guard time, in etu. */
  public static final ReaderAttribute<Integer> CURRENT_N =
      current("CURRENT_N", Parameters::extraGuardTime);

  /** WI, of T=0. */
  public static final ReaderAttribute<Integer> CURRENT_W =
      currentIn(0, "CURRENT_W", (host, line) -> line.wi());

  /** The longest information field that the card takes, in T=1. */
  public static final ReaderAttribute<Integer> CURRENT_IFSC =
      currentIn(1, "CURRENT_IFSC", (host, line) -> host.ifsc());

  /** The longest that the card may send, in T=1. */
  public static final ReaderAttribute<Integer> CURRENT_IFSD =
      currentIn(1, "CURRENT_IFSD", (host, line) -> host.ifsd());

  /** The block waiting time of T=1, in etu, rounded up. */
  public static final ReaderAttribute<Long> CURRENT_BWT =
      currentIn(1, "CURRENT_BWT", (host, line) -> line.blockWaitingEtus());

  /** The character waiting time of T=1, in etu. */
  public static final ReaderAttribute<Integer> CURRENT_CWT =
      currentIn(1, "CURRENT_CWT", (host, line) -> line.characterWaitingEtus());

  /** What ends a block of T=1: 0 for an LRC, and 1 for a CRC. */
  public static final ReaderAttribute<Integer> CURRENT_EBC_ENCODING =
      currentIn(1, "CURRENT_EBC_ENCODING", (host, line) -> line.usesCrc() ? 1 : 0);

  final Function<Host, T> source;
  private final String name;

  private ReaderAttribute(String name, Function<Host, T> source) {
    this.name = name;
    this.source = source;
  }

  private static String version(Host host) {
    if (host.version().isEmpty()) {
      throw new ReaderException(Reason.UNSUPPORTED, "The firmware does not tell its version.");
    }
    return host.version();
  }

  private static <T> ReaderAttribute<T> current(String name, Function<Parameters, T> value) {
    return new ReaderAttribute<>(name, host -> value.apply(host.parameters()));
  }

  private static <T> ReaderAttribute<T> currentIn(
      int protocol, String name, BiFunction<Host, Parameters, T> value) {
    return new ReaderAttribute<>(
        name,
        host -> {
          Parameters line = host.parameters();
          if (line.protocol != protocol) {
            throw new ReaderException(
                Reason.UNSUPPORTED,
                name + " is of T=" + protocol + ", and the card is in T=" + line.protocol + ".");
          }
          return value.apply(host, line);
        });
  }

  @Override
  public String toString() {
    return name;
  }
}
