package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.fault.Action;
import dev.sec2410.internal.core.fault.Hold;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import org.jspecify.annotations.Nullable;

/** The faults of the connector, which suit any card: removal, bounce and a short. */
final class SlotFaults implements Stateful {
  /** What they act on. */
  interface Connector {
    boolean isOccupied();

    /** Puts the slot's card on its contacts, or takes it off. */
    void seat(boolean in);

    /** {@link #isSwitchFlipped} has changed. */
    void followSwitch();

    /** The card has its supply again, at a moment that the reader did not choose. */
    void supplyReturned();
  }

  /** A contact that leaves its place and comes back, some times. */
  private final class Chatter implements Stateful {
    private final Event edge;
    private final Runnable moved;
    private long edgesLeft;
    private long width;

    Chatter(String name, Runnable moved) {
      this.moved = moved;
      edge = time.event(name, this::move);
    }

    boolean isAway() {
      return edgesLeft % 2 == 1;
    }

    void start(long bounces, long ticks) {
      edgesLeft = 2 * bounces;
      width = ticks;
      move();
    }

    void stop() {
      edgesLeft = 0;
      edge.cancel();
    }

    private void move() {
      edge.at(--edgesLeft == 0 ? Ticks.NEVER : Math.min(time.now() + width, Ticks.NEVER));
      moved.run();
    }

    @Override
    public void exchange(State state) {
      edgesLeft = state.field("edgesLeft", edgesLeft);
      width = state.field("width", width);
    }
  }

  private final Scheduler time;
  private final Connector connector;
  private final Chatter presenceSwitch;
  private final Chatter card;
  private final Hold shorted = new Hold(CardFaultTypes.SHORT, this::followShort);
  private Wire.@Nullable Driver toGround;

  SlotFaults(Scheduler time, Connector connector) {
    this.time = time;
    this.connector = connector;
    presenceSwitch = new Chatter("card.switchBounce", connector::followSwitch);
    card = new Chatter("card.bounce", this::followCard);
  }

  void offerTo(Injector injector, Wire supply) {
    toGround = supply.driver("a short at the card");
    injector.offer(
        Action.atOnce(CardFaultTypes.REMOVAL, this::remove),
        Action.atOnce(CardFaultTypes.BOUNCE, this::bounce),
        shorted);
  }

  /** Whether the presence switch shows the opposite of the truth. */
  boolean isSwitchFlipped() {
    return presenceSwitch.isAway();
  }

  boolean isShorted() {
    return shorted.isHeld();
  }

  /** A test has moved a card, so that no fault has one to put back. */
  void cardWasMoved() {
    card.stop();
  }

  private boolean remove(Injection fault) {
    return lift(1, fault.has(CardFaultTypes.OUT) ? fault.number(CardFaultTypes.OUT) : Ticks.NEVER);
  }

  private boolean bounce(Injection fault) {
    long bounces = fault.number(CardFaultTypes.BOUNCES);
    long width = fault.number(CardFaultTypes.WIDTH);
    if (fault.text(CardFaultTypes.CONTACTS).equals("all")) {
      return lift(bounces, width);
    }
    presenceSwitch.start(bounces, width);
    return true;
  }

  private boolean lift(long times, long ticks) {
    boolean hasCard = connector.isOccupied();
    if (hasCard) {
      card.start(times, ticks);
    }
    return hasCard;
  }

  private void followCard() {
    connector.seat(!card.isAway());
    if (!card.isAway()) {
      connector.supplyReturned();
    }
  }

  private void followShort() {
    if (toGround != null) {
      toGround.set(isShorted() ? Drive.FORCED_LOW : Drive.RELEASED);
    }
    if (!isShorted()) {
      connector.supplyReturned();
    }
  }

  @Override
  public void exchange(State state) {
    state.part("switch", presenceSwitch);
    state.part("card", card);
  }
}
