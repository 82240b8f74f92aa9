package dev.sec2410.internal.smartcard.card;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.fault.Trigger;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.transcript.Happening;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A slot, and a reader that bit-bangs its contacts at 4 MHz. As an extension, it fails a test that
 * leaves a diagnostic unread, so every test shows that a correct reader hears none.
 */
final class Rig implements Stateful, AfterEachCallback {
  static final int CYCLE = 15;
  static final long ETU = 372 * CYCLE;
  static final int NONE = -1;

  /** Added to a character for a wrong parity bit. */
  static final int BAD = 0x100;

  /** Something that the reader did at a tick. */
  record Action(long tick, Consumer<Rig> what) {}

  final Scheduler time = new Scheduler();
  final Clock source = new Clock(time, 60_000_000);
  final Signal vcc = new Signal("vcc");
  final Signal lowVoltage = new Signal("lowVoltage");
  final Wire presence = new Wire("presence");
  final Wire supply = new Wire("supply");
  final Injector faults = new Injector(time, 0, () -> {});
  final Wire io = new Wire("io");
  private final List<Wire> wires =
      List.of(new Wire("rst"), new Wire("clk"), io, new Wire("c4"), new Wire("c8"));
  private final List<Wire.Driver> drivers = wires.stream().map(w -> w.driver("reader")).toList();
  private final ClockLine clock = new ClockLine(source, wires.get(1));
  private final List<String> diagnostics = new ArrayList<>();

  int attentions;
  final Slot slot =
      new Slot(
          time,
          new Contacts(vcc, lowVoltage, wires.get(0), clock, io, wires.get(3), wires.get(4)),
          presence,
          () -> attentions++,
          this::report);
  final CountingApplication application = new CountingApplication();

  /** The etus before each character of the last {@link #receive}, from the start bit before it. */
  final List<Double> gaps = new ArrayList<>();

  /** The reader's, in ticks. */
  double etu = ETU;

  boolean inverse;
  double guardEtus = 12;
  double turnEtus = 22;
  long lastStart;
  private double lastEtu = ETU;
  private @Nullable List<Action> tape;

  Rig() {
    drivers.forEach(driver -> driver.set(Drive.LOW));
    supply.driver("regulator").set(Drive.LIMITED_HIGH);
    supply.onChange(vcc::set);
    slot.offerFaults(faults, supply);
    slot.powerOn(null);
  }

  /** Injects a fault as users write it, but with its times in ticks. */
  Injection inject(String text) {
    note(rig -> rig.inject(text));
    String[] words = ("name=card." + text).split("[ =]", -1);
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < words.length; i += 2) {
      given.put(words[i], words[i + 1]);
    }
    FaultType type =
        CardFaultTypes.ALL.stream()
            .filter(it -> it.name().equals(words[1]))
            .findAny()
            .orElseThrow();
    Plan plan = new Plan(type);
    for (FaultParameter parameter : type.parameters()) {
      String value = given.getOrDefault(parameter.name(), parameter.fallback());
      plan.set(parameter, value, value.matches("[0-9].*") ? Long.decode(value) : 0);
    }
    given.forEach(
        (key, value) -> {
          if (List.of("character", "sent", "received", "block", "apdu").contains(key)) {
            plan.trigger =
                new Trigger(Trigger.Kind.OCCASION, "card." + key, 0, 0, Long.parseLong(value));
          }
        });
    plan.times = Long.parseLong(given.getOrDefault("times", "" + plan.times));
    plan.duration = Long.parseLong(given.getOrDefault("for", "" + plan.duration));
    return faults.inject(plan, time.now());
  }

  static String hex(int value) {
    return HexFormat.of().withUpperCase().toHexDigits((byte) value);
  }

  /** Adds the exclusive or of the bytes from an offset on: an LRC, or a TCK. */
  static String checked(String bytes, int from) {
    byte[] all = Hex.parse(bytes);
    return bytes + " " + hex(IntStream.range(from, all.length).reduce(0, (x, i) -> x ^ all[i]));
  }

  /** An ATR may end in the word TCK. */
  static Behaviour behaviour(String atr, Consumer<Behaviour> manner) {
    Behaviour behaviour = new Behaviour();
    String whole = atr.endsWith(" TCK") ? checked(atr.replace(" TCK", ""), 1) : atr;
    behaviour.atr = new AnswerToReset(Hex.parse(whole));
    manner.accept(behaviour);
    return behaviour.copy();
  }

  private void report(Problem problem, String message) {
    String kind = problem.misuse() ? "misuse " : "notice ";
    diagnostics.add(kind + problem.name() + ": " + message.replace('\n', ' '));
  }

  /** The diagnostics since the last call, a line each. */
  String told() {
    String all = String.join("\n", diagnostics);
    diagnostics.clear();
    return all;
  }

  void expectOne(String start) {
    assertThat(told()).startsWith(start).hasLineCount(1);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    assertThat(told()).isEmpty();
  }

  /** Keeps all that the reader does from now on. */
  List<Action> record() {
    tape = new ArrayList<>();
    vcc.onChange(on -> note(rig -> rig.vcc.set(on)));
    lowVoltage.onChange(low -> note(rig -> rig.lowVoltage.set(low)));
    return tape;
  }

  private void note(Consumer<Rig> what) {
    if (tape != null) {
      tape.add(new Action(time.now(), what));
    }
  }

  void insert(Card.Factory factory) {
    move(Slot.Move.INSERT, factory);
  }

  void insert(String atr, Consumer<Behaviour> manner) {
    inverse = atr.startsWith("3F");
    insert(failures -> new Card.Processor(behaviour(atr, manner), application));
  }

  void insert(String atr) {
    insert(atr, usual -> {});
  }

  void move(Slot.Move move, Card.@Nullable Factory factory) {
    note(rig -> rig.move(move, factory));
    slot.move(move, factory, time.now());
  }

  /** Inserts a card and activates it, and returns its ATR. */
  String start(String atr, Consumer<Behaviour> manner) {
    insert(atr, manner);
    activate();
    return receive();
  }

  String start(String atr) {
    return start(atr, usual -> {});
  }

  /** RST, CLK, I/O, C4 and C8 are 0 to 4. */
  void setContact(int contact, boolean high) {
    if (tape != null) { // Otherwise it must not even allocate the lambda.
      note(rig -> rig.setContact(contact, high));
    }
    drivers.get(contact).set(high ? Drive.PULL_UP : Drive.LOW);
  }

  void setRst(boolean high) {
    setContact(0, high);
    lastStart = time.now();
  }

  void setClk(boolean high) {
    note(rig -> rig.clock.divideBy(0));
    clock.divideBy(0);
    setContact(1, high);
  }

  void setIo(boolean high) {
    setContact(2, high);
  }

  void runClock(int divisor) {
    note(rig -> rig.clock.divideBy(divisor));
    clock.divideBy(divisor);
    setContact(1, true);
  }

  /** All of an activation before RST rises. */
  void powerUp(int divisor) {
    vcc.set(true);
    time.advance(10);
    setIo(true);
    runClock(divisor);
    etu = 372.0 * divisor;
    lastEtu = etu;
  }

  void activate() {
    activate(CYCLE);
  }

  void activate(int divisor) {
    powerUp(divisor);
    time.advance(400L * divisor);
    setRst(true);
  }

  void warmReset() {
    setRst(false);
    time.advance(400 * CYCLE);
    etu = ETU;
    lastEtu = etu;
    setRst(true);
  }

  void deactivate() {
    setRst(false);
    time.advance(10);
    setClk(false);
    setIo(false);
    vcc.set(false);
    time.advance(10);
  }

  /** Waits until some etus after the last start bit in either direction. */
  void until(double etus) {
    time.advanceTo(lastStart + Math.round(etus * lastEtu));
  }

  /** The place in a character of its nth bit on the line; the parity bit is the ninth. */
  private int place(int n) {
    return inverse && n < 8 ? 7 - n : n;
  }

  /** Sends a character some etus after the last, and returns whether the card rejects it. */
  boolean put(int character, double gap) {
    until(gap);
    lastStart = time.now();
    lastEtu = etu;
    int bits = (character & 0xFF) | (Integer.bitCount(character) & 1) << 8;
    setIo(false);
    for (int n = 0; n < 9; n++) {
      until(n + 1);
      setIo((bits >> place(n) & 1) == (inverse ? 0 : 1));
    }
    until(10);
    setIo(true);
    until(10.7);
    return !io.isHigh();
  }

  /** Fires events until I/O falls, or none is left. */
  boolean awaitStartBit() {
    while (io.isHigh() && !isIdle()) {
      time.advanceTo(time.nextTime());
    }
    if (io.isHigh() || !vcc.isHigh()) {
      return false;
    }
    lastStart = time.now();
    lastEtu = etu;
    return true;
  }

  /** The card's next character, or {@link #NONE} if it has nothing more to do. */
  int get() {
    if (!awaitStartBit()) {
      return NONE;
    }
    int bits = 0;
    for (int n = 0; n < 9; n++) {
      until(n + 1.5);
      bits |= (io.isHigh() == inverse ? 0 : 1) << place(n);
    }
    until(10.5);
    return (bits & 0xFF) | (Integer.bitCount(bits) & 1) * BAD;
  }

  /** Gives the error signal for the character just got, as long as 7.3 allows. */
  void reject() {
    setIo(false);
    until(12.7);
    setIo(true);
  }

  void send(String bytes) {
    double gap = turnEtus;
    for (byte each : Hex.parse(bytes)) {
      put(each & 0xFF, gap);
      gap = guardEtus;
    }
  }

  /**
   * All that the card sends until it is idle. A character with wrong parity has a question mark.
   */
  String receive() {
    gaps.clear();
    List<String> all = new ArrayList<>();
    double unit = lastEtu;
    long before = lastStart;
    for (int next = get(); next != NONE; next = get()) {
      all.add(hex(next) + (next >= BAD ? "?" : ""));
      gaps.add(Math.round(100 * (lastStart - before) / unit) / 100.0);
      assertThat(all.size()).as("characters without an end").isLessThan(5000);
      before = lastStart;
      unit = etu;
    }
    return String.join(" ", all);
  }

  String answerTo(String bytes) {
    send(bytes);
    return receive();
  }

  /** Each step is what the reader sends, a {@code >}, and all that the card answers. */
  void play(String... steps) {
    for (String step : steps) {
      String[] sides = step.split(">", -1);
      assertThat(answerTo(sides[0])).as(step).isEqualTo(sides[1].trim());
    }
  }

  /** A whole block of T=1 with an LRC, from its PCB and information field. */
  static String block(String body) {
    String length = hex(Hex.parse(body).length - 1);
    return checked("00 " + body.substring(0, 2) + " " + length + body.substring(2), 0);
  }

  /** As {@link #play}, with each side a {@link #block}. One after {@code !} has a wrong LRC. */
  void playBlocks(String... steps) {
    for (String step : steps) {
      String[] sides = step.replace("!", "").split(">", -1);
      byte[] sent = Hex.parse(block(sides[0].trim()));
      sent[sent.length - 1] ^= (byte) (step.startsWith("!") ? 1 : 0);
      String expected = sides[1].isBlank() ? "" : block(sides[1].trim());
      assertThat(answerTo(Hex.format(sent))).as(step).isEqualTo(expected);
    }
  }

  boolean isIdle() {
    return time.nextTime() == Ticks.NEVER;
  }

  /** The transcript's lines of some layers, as {@code KIND bytes}. */
  List<String> transcript(Happening.Layer... layers) {
    return slot.recorder().lines().stream()
        .filter(line -> List.of(layers).contains(line.what().layer()))
        .map(line -> (line.what() + " " + Hex.format(line.bytes())).trim())
        .toList();
  }

  @Override
  public void exchange(State state) {
    state.part("slot", slot);
    state.part("time", time);
    state.part("source", source);
    state.part("clock", clock);
    state.part("vcc", vcc);
    state.part("lowVoltage", lowVoltage);
    state.part("presence", presence);
    state.part("supply", supply);
    state.part("faults", faults);
    wires.forEach(wire -> state.part(wire.name(), wire));
    inverse = state.field("inverse", inverse);
    lastStart = state.field("lastStart", lastStart);
    etu = Double.longBitsToDouble(state.field("etu", Double.doubleToLongBits(etu)));
    lastEtu = Double.longBitsToDouble(state.field("lastEtu", Double.doubleToLongBits(lastEtu)));
  }
}
