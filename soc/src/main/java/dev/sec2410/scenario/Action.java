package dev.sec2410.scenario;

import dev.sec2410.internal.soc.text.YamlNode;
import java.util.List;
import java.util.function.Consumer;

/** What a step does. It is immutable, and keeps what it must remember in the {@link Run}. */
interface Action {
  /** Does it, or throws a {@link Failure}. */
  void perform(Run run);

  /**
   * Looks up its names on a chip that is then thrown away, before anything runs. Steps rehearse in
   * their order.
   *
   * @throws IllegalArgumentException for a mistake in the file
   */
  default void rehearse(Run run) {}

  static Action of(Consumer<Run> rehearsal, Consumer<Run> performance) {
    return new Action() {
      @Override
      public void perform(Run run) {
        performance.accept(run);
      }

      @Override
      public void rehearse(Run run) {
        rehearsal.accept(run);
      }
    };
  }

  /** One that takes no time, and whose rehearsal is to do it. */
  static Action instant(YamlNode blamed, Consumer<Run> change) {
    return of(run -> check(blamed, () -> change.accept(run)), change);
  }

  static Action inOrder(List<Action> actions) {
    return of(
        run -> actions.forEach(action -> action.rehearse(run)),
        run -> actions.forEach(action -> action.perform(run)));
  }

  /** Gives whatever the library refuses the place of a node. */
  static void check(YamlNode blamed, Runnable attempt) {
    Form.blaming(
        blamed,
        () -> {
          attempt.run();
          return blamed;
        });
  }
}
