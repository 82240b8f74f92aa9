package dev.sec2410.scenario;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** An expectation that something happens. It waits, unless that has happened unmatched. */
record Event(
    String description,
    Optional<Duration> within,
    Consumer<Run> rehearsal,
    BiConsumer<Run, Wait> await,
    Predicate<Run> hasHappened)
    implements Expectation {
  static Event of(
      String description, Fields fields, BiConsumer<Run, Wait> await, Predicate<Run> hasHappened) {
    return new Event(description, fields.get(Key.WITHIN), run -> {}, await, hasHappened);
  }

  Event rehearsing(Consumer<Run> check) {
    return new Event(description, within, check, await, hasHappened);
  }

  @Override
  public void rehearse(Run run) {
    rehearsal.accept(run);
  }

  @Override
  public void perform(Run run) {
    await.accept(run, new Wait(run, description, within));
  }

  @Override
  public boolean holds(Run run) {
    return hasHappened.test(run);
  }
}
