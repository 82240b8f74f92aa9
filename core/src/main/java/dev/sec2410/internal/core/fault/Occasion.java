package dev.sec2410.internal.core.fault;

import org.jspecify.annotations.Nullable;

/** The place in a block where something happens that triggers count. */
public final class Occasion {
  final OccasionType type;
  @Nullable Injector injector;
  long count;

  public Occasion(OccasionType type) {
    this.type = type;
  }

  /**
   * Counts one. Call it before asking the {@link Chance}s that could strike the same thing. It
   * changes nothing in the model: an action or a hold that it triggers follows in an event of the
   * same tick.
   */
  public void happens() {
    count++;
    if (injector != null) {
      injector.happened(this);
    }
  }
}
