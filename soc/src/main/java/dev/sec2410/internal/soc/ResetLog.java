package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The resets since the first power-on. */
public final class ResetLog implements Stateful {
  static final String PIN = "RESET_N";
  static final String POWER = "POWER";

  /** The public API has the same constants. The first four are the chip's own doing. */
  private static final List<String> CAUSES =
      List.of("WD_RESET", "LOCKUP", "SYSRESETREQ", "DEV_RESET", PIN, POWER);

  private final long[] counts = new long[CAUSES.size()];
  private Consumer<String> listener = cause -> {};
  private SoftReset lastOwn = SoftReset.NONE;

  void onReset(Consumer<String> newListener) {
    listener = newListener;
  }

  void add(String cause) {
    counts[CAUSES.indexOf(cause)]++;
    listener.accept(cause);
  }

  void addOwn(SoftReset reset) {
    add(reset.cause());
    lastOwn = reset;
  }

  public long count(String cause) {
    return counts[CAUSES.indexOf(cause)];
  }

  public long all() {
    return Arrays.stream(counts).sum();
  }

  /** Those by which the chip reset itself. */
  public long own() {
    return all() - count(PIN) - count(POWER);
  }

  /** A sentence to add to a headline, if resets may have hidden a crash or a hang. */
  public String rescues() {
    String counted =
        Stream.of("WD_RESET", "LOCKUP")
            .filter(cause -> count(cause) > 0)
            .map(cause -> Words.amount(count(cause), "reset") + " by " + cause)
            .collect(Collectors.joining(" and "));
    return counted.isEmpty() ? "" : " The chip has had " + counted + ".";
  }

  /** A line to add to a message, or an empty text. */
  public String remark(Narrator narrator) {
    long own = own();
    return own == 0
        ? ""
        : "\nThe chip has reset itself "
            + (own == 1 ? "once" : Words.count(own) + " times, last")
            + narrator.tell(lastOwn);
  }

  @Override
  public void exchange(State state) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] = state.field(CAUSES.get(i), counts[i]);
    }
    lastOwn = lastOwn.exchange(state, "lastOwn");
  }
}
