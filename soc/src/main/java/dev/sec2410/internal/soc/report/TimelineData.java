package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The lanes of a timeline as {@code lane.js} reads them, and what they leave out. */
final class TimelineData {
  private static final int LONGEST_LABEL = 240;

  private final long start;
  private final int thinning;
  private final List<Json> lanes = new ArrayList<>();
  private final List<String> omissions;
  private long end;

  TimelineData(long start, int thinning, List<String> omissions) {
    this.start = start;
    this.thinning = thinning;
    this.omissions = omissions;
  }

  /** Adds a lane of events, if it has any. */
  void addEvents(Lane<Event> lane, String group) {
    add(lane, group, "event", 0, event -> event);
  }

  /** Adds a lane whose values last until the next one, if it ever leaves its first. */
  <T> void addChanges(Lane<T> lane, String group, boolean isLevel, Function<T, Event> meaning) {
    add(lane, group, isLevel ? "level" : "state", 1, meaning);
  }

  private <T> void add(
      Lane<T> lane, String group, String kind, int firstValues, Function<T, Event> meaning) {
    if (lane.count() <= firstValues) {
      return;
    }
    List<Long> delays = new ArrayList<>();
    List<Integer> values = new ArrayList<>();
    List<Long> lengths = new ArrayList<>();
    List<Integer> alarms = new ArrayList<>();
    List<Json> gaps = new ArrayList<>();
    Map<String, Integer> labels = new LinkedHashMap<>();
    long before = 2 * start;
    for (Lane.Entry<T> entry : lane.excerpt(thinning)) {
      Event event = meaning.apply(entry.value());
      if (entry.skipped() > 0) {
        gaps.add(Json.array(delays.size(), entry.skipped()));
      }
      int known = labels.size();
      int label = labels.computeIfAbsent(shortened(event.text()), text -> known);
      if (label == known && event.alarming()) {
        alarms.add(label);
      }
      delays.add(entry.halfTick() - before);
      values.add(label);
      lengths.add(event.length());
      before = entry.halfTick();
      end = Math.max(end, (before + 1) / 2 + event.length());
    }
    lanes.add(
        Json.object(
            "name", lane.name,
            "group", group,
            "kind", kind,
            "noun", lane.noun,
            "delays", delays,
            "values", values,
            "lengths", firstValues == 0 ? lengths : List.of(),
            "labels", List.copyOf(labels.keySet()),
            "alarms", alarms,
            "gaps", gaps,
            "activity", (gaps.isEmpty() ? new Activity() : lane.activity).toJson()));
    if (!gaps.isEmpty()) {
      omissions.add(
          String.format(
              Locale.ROOT,
              "%s: %s of %s.",
              lane.name,
              Words.count(lane.count() - delays.size()),
              Words.amount(lane.count() - firstValues, lane.noun)));
    }
  }

  /** The lists have the whole text. The end stays, since a response ends with its status. */
  private static String shortened(String text) {
    if (text.codePointCount(0, text.length()) <= LONGEST_LABEL) {
      return text;
    }
    return text.substring(0, text.offsetByCodePoints(0, LONGEST_LABEL / 2))
        + " … "
        + text.substring(text.offsetByCodePoints(text.length(), -LONGEST_LABEL / 4));
  }

  boolean isEmpty() {
    return lanes.isEmpty();
  }

  /** Returns it, for a run whose last cycle is known. */
  Json toJson(long stop) {
    return Json.object("start", start, "stop", stop, "end", Math.max(end, stop), "lanes", lanes);
  }
}
