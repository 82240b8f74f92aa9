package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.profile.ProfileData;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.DiagnosticLog;
import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import dev.sec2410.internal.soc.wave.Channel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Writes the page of a run, from its tape and from the machine as it stands at the end. */
final class RunPage {
  private static final int MOST_STORIES = 256;
  private static final int MOST_DIAGNOSTICS = 512;
  private static final int LONGEST_TEXT = 1000;
  private static final Event HIGH = Event.plain("high");
  private static final Event LOW = Event.plain("low");

  private static final String WHAT_IS_KEPT =
      "Each lane keeps its start, its end, and what lies around the first and the last faults and"
          + " resets. The timeline hatches the rest. A waveform or a trace has it all.";

  private final Machine machine;
  private final Tape tape;
  private final List<Channel> channels;
  private final ProfileData profile;
  private final long restores;
  private final long stop;
  private final Lane<Event> diagnostics;

  RunPage(Machine machine, Tape tape, List<Channel> channels, ProfileData profile, long restores) {
    this.machine = machine;
    this.tape = tape;
    this.channels = channels;
    this.profile = profile;
    this.restores = restores;
    stop = machine.cpu.time();
    diagnostics =
        new Lane<>("Diagnostics", "message", MOST_DIAGNOSTICS, tape.start, tape.landmarks);
    machine.log.entries().stream()
        .sorted(Comparator.comparingLong(DiagnosticLog.Entry::time))
        .filter(entry -> entry.time() >= tape.start)
        .forEach(entry -> diagnostics.add(entry.time(), Event.plain(tell(entry))));
  }

  private String tell(DiagnosticLog.Entry entry) {
    return Printable.cut(machine.narrator.tell(entry), LONGEST_TEXT);
  }

  Page page(String title) {
    String facts =
        String.join(
            " · ",
            Ticks.format(stop),
            Words.amount(stop, "cycle"),
            Words.amount(machine.cpu.instructions(), "instruction"));
    return new Page(Page.Subject.RUN, title, verdict(), facts, Body.levels(this::body));
  }

  private Verdict verdict() {
    Ending ending = machine.ending();
    Verdict.Kind kind =
        switch (ending.kind()) {
          case NONE -> Verdict.Kind.UNFINISHED;
          case EXITED -> ending.status() == 0 ? Verdict.Kind.PASSED : Verdict.Kind.FAILED;
          case FAILED -> Verdict.Kind.FAILED;
          case CRASHED -> Verdict.Kind.CRASHED;
        };
    return Verdict.of(kind, ending.isOver() ? ending.message() : machine.situation());
  }

  private String body(int thinning) {
    List<String> omissions = new ArrayList<>();
    if (restores > 0) {
      omissions.add(
          String.format(
              Locale.ROOT,
              "All of the timeline and the lists before %s. The chip was restored from a snapshot"
                  + " %s, last to that time. The profile counts what ran before, too.",
              Narrator.moment(tape.start),
              Words.amount(restores, "time")));
    }
    Html html = new Html();
    writeTimeline(html, thinning, omissions);
    html.open("div", "class", "columns");
    writeConsole(html, thinning, omissions);
    writeCard(html, thinning, omissions);
    writeTroubles(html, thinning, omissions);
    writeHistory(html);
    html.close();
    new ProfileSection(profile, thinning, omissions).write(html, tape.start, stop);
    return Omissions.around(html, omissions, WHAT_IS_KEPT);
  }

  private void writeHistory(Html html) {
    String history = String.join("\n", machine.narrator.history());
    if (!history.isEmpty()) {
      html.section("history", "Last instructions").open("div", "class", "scroll from-end");
      html.add("pre", Printable.cut(history, 8 * LONGEST_TEXT)).close().close();
    }
  }

  private void writeTimeline(Html html, int thinning, List<String> omissions) {
    TimelineData timeline = new TimelineData(tape.start, thinning, omissions);
    timeline.addEvents(tape.faults, "fault");
    timeline.addEvents(tape.resets, "chip");
    timeline.addEvents(diagnostics, "chip");
    timeline.addEvents(tape.console.lane, "console");
    timeline.addEvents(tape.card.apdus, "card");
    timeline.addEvents(tape.card.frames, "card");
    timeline.addEvents(tape.card.characters, "card");
    timeline.addEvents(tape.card.contacts, "card");
    addSignals(timeline, Channel.Group.PINS, "pin");
    addSignals(timeline, Channel.Group.SPI, "pin");
    addSignals(timeline, Channel.Group.INTERRUPTS, "interrupt");
    addSignals(timeline, Channel.Group.CORE, "core");
    timeline.addChanges(tape.idleness, "core", false, Event::plain);
    html.section("timeline", "Timeline");
    if (timeline.isEmpty()) {
      html.add("p", "No pin or interrupt changed, and nothing else happened that it could show.");
    } else {
      html.picture("timeline", timeline.toJson(stop));
    }
    html.close();
  }

  private void addSignals(TimelineData timeline, Channel.Group group, String style) {
    for (int i = 0; i < channels.size(); i++) {
      Channel channel = channels.get(i);
      Lane<Long> lane = tape.signals.get(i);
      if (channel.group() == group && !onlyGatesCardClock(lane)) {
        timeline.addChanges(lane, style, channel.width() == 1, value -> meaning(channel, value));
      }
    }
  }

  /** A running card clock has a lane of its frequency. Its pin would seem to stand still. */
  private boolean onlyGatesCardClock(Lane<Long> pin) {
    return pin.name.equals("SC_CLK")
        && tape.signals.stream()
            .anyMatch(lane -> lane.name.equals("SC_CLK_HZ") && lane.count() >= pin.count());
  }

  private Event meaning(Channel channel, long value) {
    if (channel.width() == 1) {
      return value == 0 ? LOW : HIGH;
    } else if (value == 0) {
      return Event.plain("");
    } else if (channel.source() == Channel.Source.EXCEPTION) {
      int number = (int) value;
      return new Event(machine.narrator.exceptionName(number), 0, 0, Exceptions.isFault(number));
    }
    return Event.plain(Words.megahertz(value));
  }

  private void writeConsole(Html html, int thinning, List<String> omissions) {
    ConsoleLines console = tape.console;
    EventList lines = new EventList(List.of(console.lane), thinning);
    html.section("console", "Console").open("div", "class", "scroll from-end");
    if (!console.earlier.isEmpty()) {
      html.add("small", "Printed before the timeline begins:");
      html.add("pre", console.earlier, "class", "earlier");
    } else if (lines.isEmpty()) {
      html.add("p", "The firmware printed nothing.");
    }
    lines.write(html, Ticks.PER_MILLISECOND);
    html.close().close();
    noteBytes(omissions, "Console", lines.bytes(), console.bytes());
    if (console.hasCutEarlier) {
      omissions.add("Console: all but the last 4 KiB of what came before the timeline begins.");
    }
  }

  private void writeCard(Html html, int thinning, List<String> omissions) {
    EventList list = new EventList(List.of(tape.card.contacts, tape.card.apdus), thinning);
    if (!list.isEmpty()) {
      html.section("card", "Smart card").open("div", "class", "scroll from-end");
      list.write(html, 10 * Ticks.PER_MILLISECOND);
      html.close().close();
      noteBytes(omissions, "APDUs", list.bytes(), tape.card.apduBytes());
    }
  }

  private static void noteBytes(List<String> omissions, String name, long shown, long all) {
    if (shown < all) {
      omissions.add(
          name + ": " + Words.count(all - shown) + " of " + Words.amount(all, "byte") + ".");
    }
  }

  private void writeTroubles(Html html, int thinning, List<String> omissions) {
    List<Injection> faults = machine.faults.injections();
    List<String> stories = new ArrayList<>();
    int most = Math.max(MOST_STORIES / thinning, 4);
    faults.stream().limit(most).forEach(fault -> stories.add(fault.story()));
    if (faults.size() > most) {
      omissions.add(
          "The summaries of the last "
              + Words.amount(faults.size() - most, "injected fault")
              + ".");
    }
    machine.log.entries().stream()
        .filter(entry -> entry.time() < tape.start)
        .forEach(entry -> stories.add(tell(entry)));
    EventList list = new EventList(List.of(tape.faults, tape.resets, diagnostics), thinning);
    if (!stories.isEmpty() || !list.isEmpty()) {
      html.section("troubles", "Faults, resets and diagnostics").open("div", "class", "scroll");
      if (!stories.isEmpty()) {
        html.add("pre", String.join("\n", stories), "class", "stories");
      }
      list.write(html, 5 * Ticks.PER_MILLISECOND);
      html.close().close();
    }
  }
}
