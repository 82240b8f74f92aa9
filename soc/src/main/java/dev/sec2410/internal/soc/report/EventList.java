package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import java.util.Comparator;
import java.util.List;

/** The events of some lanes as one list, whose rows lead to the timeline. */
final class EventList {
  private record Row(Lane<Event> lane, Lane.Entry<Event> entry) {}

  private final List<Row> rows;

  EventList(List<Lane<Event>> lanes, int thinning) {
    rows =
        lanes.stream()
            .flatMap(lane -> lane.excerpt(thinning).stream().map(entry -> new Row(lane, entry)))
            .sorted(Comparator.comparingLong(row -> row.entry.halfTick()))
            .toList();
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  /** The bytes of the console or the card that it shows. */
  long bytes() {
    return rows.stream().mapToLong(row -> row.entry.value().bytes()).sum();
  }

  /** Writes it as a table. A click on a row shows at least so many ticks around its event. */
  void write(Html html, long context) {
    html.open("table", "class", "log");
    for (Row row : rows) {
      Event event = row.entry.value();
      long skipped = row.entry.skipped();
      if (skipped > 0) {
        String gap = row.lane.name + ": " + Words.amount(skipped, row.lane.noun) + " left out";
        html.open("tr", "class", "gap").cells(List.of("…", gap)).close();
      }
      html.open(
          "tr",
          "data-lane",
          row.lane.name,
          "data-at",
          row.entry.time(),
          "data-span",
          Math.max(2 * event.length(), context));
      html.add("td", Figures.milliseconds(row.entry.time()));
      if (event.alarming()) {
        html.add("td", event.text(), "class", "alarm");
      } else {
        html.add("td", event.text());
      }
      html.close();
    }
    html.close();
  }
}
