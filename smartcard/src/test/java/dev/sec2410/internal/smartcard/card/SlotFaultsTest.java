package dev.sec2410.internal.smartcard.card;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.fault.Injection;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Removal, bounce and a short, as the presence switch and the supply show them. */
class SlotFaultsTest {
  private static final String READ = "00 B0 00 02 02";

  @RegisterExtension final Rig rig = new Rig();

  /** The ticks from now to each edge of the presence switch. */
  private List<Long> switchEdges() {
    long start = rig.time.now();
    List<Long> edges = new ArrayList<>();
    rig.presence.onChange(high -> edges.add(rig.time.now() - start));
    return edges;
  }

  @Test
  void aCardThatIsPulledOutLetsGoOfTheLineInMidAnswer() {
    rig.start("3B 00");
    rig.inject("removal sent=3");
    rig.play(READ + " > B0 00");
    assertThat(rig.presence.isHigh()).isTrue();
    assertThat(rig.slot.isOccupied()).isFalse();
    assertThat(rig.isIdle()).isTrue();
  }

  @Test
  void aCardThatComesBackNeedsAResetWhoseLengthIsNotHeldAgainstTheReader() {
    rig.start("3B 00");
    List<Long> edges = switchEdges();
    rig.inject("removal out=9000");
    rig.setRst(false);
    rig.time.advance(9001);
    rig.setRst(true);
    assertThat(edges).containsExactly(0L, 9000L);
    assertThat(rig.receive()).isEqualTo("3B 00");
  }

  @Test
  void aTestsOwnRemovalIsForGood() {
    rig.insert("3B 00");
    rig.inject("removal out=9000");
    rig.move(Slot.Move.REMOVE, null);
    rig.time.advance(10_000);
    assertThat(rig.slot.isOccupied()).isFalse();
  }

  @Test
  void anEmptySlotHasNoCardToMoveButItsSwitchCanBounce() {
    List<Long> edges = switchEdges();
    assertThat(rig.inject("removal").firings()).isZero();
    assertThat(rig.inject("bounce contacts=all width=10").firings()).isZero();
    rig.inject("bounce bounces=1 width=10");
    rig.time.advance(100);
    assertThat(edges).containsExactly(0L, 10L);
    assertThat(rig.presence.isHigh()).isTrue();
  }

  @Test
  void aCardOutlivesABouncingSwitchButNotItsOwnBounce() {
    rig.start("3B 00");
    List<Long> edges = switchEdges();
    rig.inject("bounce width=100");
    rig.play(READ + " > B0 00 01 90 00");
    assertThat(edges).containsExactly(0L, 100L, 200L, 300L, 400L, 500L);

    rig.inject("bounce contacts=all bounces=2 width=100");
    rig.play(READ + " >");
    assertThat(edges).hasSize(10);
    rig.warmReset();
    assertThat(rig.receive()).isEqualTo("3B 00");
  }

  @Test
  void aShortTakesTheSupplyAndTheReaderIsNotBlamed() {
    rig.start("3B 00");
    Injection fault = rig.inject("short");
    assertThat(rig.supply.isHigh()).isFalse();
    assertThat(rig.supply.contention().isHigh()).isFalse();
    rig.play(READ + " >");

    rig.setIo(false);
    fault.cancel();
    assertThat(rig.vcc.isHigh()).isTrue();
    rig.time.advance(Rig.ETU);
    rig.setIo(true);
    rig.warmReset();
    assertThat(rig.receive()).isEqualTo("3B 00");
    assertThat(rig.told()).isEmpty();

    rig.vcc.set(false);
    rig.time.advance(10);
    rig.expectOne("misuse card-deactivation-order");
  }
}
