package dev.sec2410.internal.core.profile;

import static dev.sec2410.internal.core.diagnostic.Words.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A profile as text. */
public final class ProfileText {
  private ProfileText() {}

  /** In the format of Brendan Gregg's FlameGraph. */
  public static String folded(ProfileData profile) {
    StringBuilder text = new StringBuilder();
    folded(profile, text::append);
    return text.toString();
  }

  /** Gives it line by line, as deep stacks of long names can come to hundreds of MiB. */
  public static void folded(ProfileData profile, Consumer<String> lines) {
    fold(profile.roots(), "", lines);
  }

  private static void fold(List<ProfileData.Frame> frames, String callers, Consumer<String> lines) {
    for (ProfileData.Frame frame : frames) {
      String stack = callers + frame.name().replace(';', ':');
      if (frame.self() > 0) {
        lines.accept(stack + " " + frame.self() + "\n");
      }
      fold(frame.callees(), stack + ";", lines);
    }
  }

  public static String tables(ProfileData profile) {
    ProfileData.Totals totals = profile.totals();
    return count(profile.busy() + totals.asleep() + totals.inReset())
        + " cycles: "
        + count(profile.busy())
        + " busy, "
        + count(totals.asleep())
        + " asleep, "
        + count(totals.inReset())
        + " in reset\n"
        + (totals.simplified()
            ? "The call stacks were too deep or too many to keep, so some totals may be too low.\n"
            : "")
        + functions(profile)
        + latencies(profile)
        + stacks(profile);
  }

  private static String functions(ProfileData profile) {
    List<Cause> causes =
        Stream.of(Cause.values())
            .filter(cause -> profile.functions().stream().anyMatch(cost -> cost.cycles(cause) > 0))
            .toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        row(List.of("self", "%", "total", "calls"), causes.stream().map(Cause::label), "function"));
    double busy = (double) profile.busy();
    for (ProfileData.Cost cost : profile.functions()) {
      String share = String.format(Locale.ROOT, "%.1f", 100 * (double) cost.self() / busy);
      rows.add(
          row(
              List.of(count(cost.self()), share, count(cost.total()), count(cost.calls())),
              causes.stream().map(cause -> count(cost.cycles(cause))),
              cost.name()));
    }
    return table(rows);
  }

  private static List<String> row(List<String> first, Stream<String> causes, String name) {
    return Stream.concat(Stream.concat(first.stream(), causes), Stream.of(name)).toList();
  }

  private static String latencies(ProfileData profile) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("worst latency", "at cycle", "taken", "interrupt"));
    for (ProfileData.Latency each : profile.latencies()) {
      rows.add(
          List.of(
              count(each.worst()),
              count(each.time()),
              count(each.count()),
              each.name() + ", requested during " + each.during()));
    }
    return table(rows);
  }

  private static String stacks(ProfileData profile) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("most bytes", "stack"));
    rows.add(List.of(count(profile.totals().mainStackBytes()), "the main stack"));
    profile
        .processStacks()
        .forEach((name, bytes) -> rows.add(List.of(count(bytes), "the process stack of " + name)));
    return table(rows);
  }

  /** Numbers, and then a name. A heading alone gives nothing. */
  private static String table(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.get(0).size() - 1)
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    StringBuilder text = new StringBuilder("\n");
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        text.append(" ".repeat(widths[column] - cell.length())).append(cell).append("  ");
      }
      text.append(row.get(widths.length)).append('\n');
    }
    return rows.size() == 1 ? "" : text.toString();
  }
}
