package dev.sec2410.internal.core.fault;

import java.util.function.Consumer;

/** The place in a block where one type of fault acts. It has no state of its own to save. */
public abstract sealed class FaultSite permits Chance, Action, Hold {
  static final Injection[] NONE = {};

  final FaultType type;
  Consumer<Injection> check = injection -> {};

  /** Replaced on each change, so that a loop over it may close one. */
  Injection[] open = NONE;

  FaultSite(FaultType type, FaultType.Shape shape) {
    if (type.shape() != shape) {
      throw new IllegalArgumentException(type.name() + " is no " + shape);
    }
    this.type = type;
  }

  /** Lets the block refuse an injection, by an {@link IllegalArgumentException} that says why. */
  public void checkWith(Consumer<Injection> refusal) {
    check = refusal;
  }
}
