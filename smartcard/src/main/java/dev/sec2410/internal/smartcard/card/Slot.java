package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.util.HeldFailure;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.transcript.Happening;
import dev.sec2410.internal.smartcard.transcript.Recorder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A card connector with its presence switch, and the card that is in it or was last. */
public final class Slot implements Stateful {
  /** What a card reports of a clock that is too slow or too fast. */
  public static final Problem CLOCK_RATE = Problems.CLOCK_RATE;

  /** What a test does to a slot. */
  public enum Move {
    INSERT,
    PUT_BACK,
    REMOVE
  }

  private record Planned(long time, Move move, Card.@Nullable Factory factory) {}

  private final Scheduler time;
  private final Contacts contacts;
  private final Wire.Driver detect;
  private final Runnable attention;
  private final Recorder recorder;
  private final SupplyCheck supplyCheck;
  private final ProcessorCard processor;
  private final SynchronousCard synchronous;
  private final SlotFaults faults;
  private final List<Planned> plan = new ArrayList<>();
  private final Event due;
  private final HeldFailure thrown = new HeldFailure();
  private Card.@Nullable Factory factory;
  private @Nullable Card card;
  private boolean occupied;
  private boolean aside;

  /**
   * Creates a slot, which {@link #powerOn} connects.
   *
   * @param presence low while a card is in, and otherwise pulled up
   * @param attention asks for {@link #rethrow} to be called soon
   */
  public Slot(
      Scheduler time,
      Contacts contacts,
      Wire presence,
      Runnable attention,
      Diagnostics diagnostics) {
    this.time = time;
    this.contacts = contacts;
    this.attention = attention;
    detect = presence.driver("the card slot");
    recorder = new Recorder(time);
    due = time.event("card.move", this::makeDueMoves);
    contacts.vcc().onChange(on -> recordSupply());
    contacts.rst().onChange(high -> recordIfIn(high ? Happening.RESET_HIGH : Happening.RESET_LOW));
    contacts.clk().onChange(this::recordClock);
    Diagnostics unlessAside =
        (problem, message) -> {
          if (!aside) {
            diagnostics.report(problem, message);
          }
        };
    faults = new SlotFaults(time, new Mechanics());
    supplyCheck = new SupplyCheck(time, contacts, faults::isShorted, unlessAside);
    processor = new ProcessorCard(time, contacts, recorder, unlessAside);
    synchronous = new SynchronousCard(time, contacts, recorder, unlessAside);
  }

  /**
   * Offers the faults of the slot and its cards.
   *
   * @param supply the output of whatever makes VCC, which a short holds low
   */
  public void offerFaults(Injector injector, Wire supply) {
    processor.offerFaults(injector);
    faults.offerTo(injector, supply);
  }

  /** Starts with a card or without, so that one which is in has never been out. */
  public void powerOn(Card.@Nullable Factory first) {
    if (first == null) {
      detect.set(Drive.PULL_UP);
    } else {
      make(Move.INSERT, first);
    }
  }

  private void recordSupply() {
    Happening on = contacts.lowVoltage().isHigh() ? Happening.CLASS_C : Happening.CLASS_B;
    recordIfIn(contacts.vcc().isHigh() ? on : Happening.POWER_OFF);
  }

  private void recordIfIn(Happening what) {
    if (occupied) {
      recorder.record(what);
    }
  }

  private void recordClock() {
    if (occupied) {
      recorder.clock(clockHertz());
    }
  }

  public boolean isOccupied() {
    return occupied;
  }

  public long clockHertz() {
    return contacts.clk().hertz();
  }

  public Recorder recorder() {
    return recorder;
  }

  private boolean hasCardBy(long when) {
    return card != null
        || plan.stream().anyMatch(each -> each.move() == Move.INSERT && each.time() <= when);
  }

  /**
   * Makes a move at a tick, and at once if the chip is there already.
   *
   * @param source the new card's, for {@link Move#INSERT}
   */
  public void move(Move move, Card.@Nullable Factory source, long when) {
    if (move == Move.PUT_BACK && !hasCardBy(when)) {
      throw new IllegalStateException("the slot has had no card to put back");
    } else if (when <= time.now()) {
      make(move, source);
    } else {
      plan.add(new Planned(when, move, source));
      plan.sort(Comparator.comparingLong(Planned::time));
      due.at(plan.get(0).time());
    }
  }

  private void makeDueMoves() {
    if (aside) {
      return;
    }
    while (!plan.isEmpty() && plan.get(0).time() <= time.now()) {
      Planned next = plan.remove(0);
      try {
        make(next.move(), next.factory());
      } catch (RuntimeException | Error failure) {
        hold(failure);
      }
    }
    due.at(plan.isEmpty() ? Ticks.NEVER : plan.get(0).time());
  }

  private void make(Move move, Card.@Nullable Factory source) {
    if (move == Move.INSERT) {
      Card fresh = Objects.requireNonNull(source).create(this::hold);
      occupy(false);
      load(source, fresh);
    }
    faults.cardWasMoved();
    occupy(move != Move.REMOVE && card != null);
  }

  private void load(Card.@Nullable Factory source, @Nullable Card loaded) {
    factory = source;
    card = loaded;
    processor.executor().load(loaded instanceof Card.Processor each ? each : null);
    synchronous.load(loaded instanceof Card.Synchronous each ? each.memory() : null);
  }

  /** The switch closes after the contacts have met, and opens as they part. */
  private void occupy(boolean in) {
    if (in == occupied) {
      return;
    }
    occupied = in;
    recorder.record(in ? Happening.INSERTED : Happening.REMOVED);
    if (contacts.vcc().isHigh()) {
      recordSupply();
    }
    supplyCheck.watch(in);
    processor.connect(in && card instanceof Card.Processor);
    synchronous.connect(in && card instanceof Card.Synchronous);
    setSwitch();
  }

  private void setSwitch() {
    detect.set(occupied != faults.isSwitchFlipped() ? Drive.LOW : Drive.PULL_UP);
  }

  /** The slot as its faults see it. */
  private final class Mechanics implements SlotFaults.Connector {
    @Override
    public boolean isOccupied() {
      return occupied;
    }

    @Override
    public void seat(boolean in) {
      occupy(in);
    }

    @Override
    public void followSwitch() {
      setSwitch();
    }

    @Override
    public void supplyReturned() {
      processor.supplyReturned();
    }
  }

  private void hold(Throwable failure) {
    thrown.hold(failure);
    attention.run();
  }

  /** Throws what a user's factory or handler has thrown since the last call. */
  public void rethrow() {
    thrown.rethrow();
  }

  /** Runs something that saves and restores the slot, and must leave users' code alone. */
  public void withoutUsersCode(Runnable stretch) {
    setAside(true);
    try {
      stretch.run();
    } finally {
      setAside(false);
    }
  }

  private void setAside(boolean value) {
    aside = value;
    processor.executor().setAside(value);
  }

  @Override
  public void exchange(State state) {
    if (!aside) {
      exchangeCard(state);
    }
    if (card instanceof Card.Synchronous each) {
      state.part("memory", each.memory());
    }
    state.list(
        "plan",
        plan,
        new Planned(0, Move.REMOVE, null),
        (each, name) ->
            new Planned(
                state.field(name + ".time", each.time()),
                state.field(name + ".move", each.move()),
                state.supplied(name + ".factory", each.factory())));
    occupied = state.field("occupied", occupied);
    state.part("transcript", recorder);
    state.part("supplyCheck", supplyCheck);
    state.part("processor", processor);
    state.part("synchronous", synchronous);
    state.part("faults", faults);
  }

  /** Nothing changes until the card has taken its state, which a user's code may refuse. */
  @SuppressWarnings("ReferenceEquality")
  private void exchangeCard(State state) {
    Card.Factory source = state.supplied("factory", factory);
    Card restored = card;
    if (source != factory) {
      restored = source == null ? null : source.create(this::hold);
    }
    if (restored instanceof Card.Processor each) {
      state.part("application", each.application());
    }
    load(source, restored);
  }
}
