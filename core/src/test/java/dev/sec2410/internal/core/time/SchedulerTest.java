package dev.sec2410.internal.core.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.internal.core.state.SavedState;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private final Scheduler time = new Scheduler();
  private final List<String> fired = new ArrayList<>();

  private Event event(Scheduler scheduler, String name) {
    return scheduler.event(name, () -> fired.add(name + "@" + scheduler.now()));
  }

  @Test
  void anEventFiresAtItsTickAndNotBefore() {
    event(time, "a").after(10);
    time.advance(9);
    assertThat(fired).isEmpty();
    time.advance(5);
    assertThat(fired).containsExactly("a@10");
    assertThat(time.now()).isEqualTo(14);
  }

  @Test
  void equalTimesFireInTheOrderScheduled() {
    Event a = event(time, "a");
    Event b = event(time, "b");
    Event c = event(time, "c");
    a.at(5);
    c.at(5);
    b.at(5);
    a.at(5);
    time.advance(5);
    assertThat(fired).containsExactly("c@5", "b@5", "a@5");
  }

  @Test
  void aCancelledEventNeverFires() {
    Event a = event(time, "a");
    event(time, "b").at(7);
    a.at(3);
    a.cancel();
    assertThat(time.nextTime()).isEqualTo(7);
    time.advance(100);
    assertThat(fired).containsExactly("b@7");
  }

  @Test
  void anEventThatThrowsLeavesTheRestInOrder() {
    time.event(
            "bad",
            () -> {
              throw new IllegalStateException("boom");
            })
        .at(1);
    event(time, "b").at(2);
    assertThatThrownBy(() -> time.advance(5)).hasMessage("boom");
    time.advanceTo(5);
    assertThat(fired).containsExactly("b@2");
  }

  @Test
  void pendingEventsAreRestoredByNameWithTheirOrder() {
    Event a = event(time, "a");
    event(time, "b").at(9);
    a.at(9);
    time.advance(4);

    Scheduler other = new Scheduler();
    event(other, "a").at(1);
    event(other, "b");
    SavedState.of(time).restoreInto(other);
    other.advance(5);
    assertThat(fired).containsExactly("b@9", "a@9");
  }

  @Test
  void aStateThatLacksAFieldIsRefusedByName() {
    Scheduler other = new Scheduler();
    event(other, "extra");
    assertThatThrownBy(() -> SavedState.of(time).restoreInto(other)).hasMessageContaining("extra");
  }
}
