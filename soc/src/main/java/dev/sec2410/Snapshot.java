package dev.sec2410;

import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.timing.Pipeline;
import dev.sec2410.internal.peripherals.sdcard.Contents;
import dev.sec2410.internal.peripherals.sdcard.ContentsFile;
import dev.sec2410.internal.peripherals.usbhost.client.ClientState;
import dev.sec2410.internal.smartcard.card.Card;
import dev.sec2410.internal.smartcard.host.HostState;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Origin;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.SdSlots;
import dev.sec2410.internal.soc.snapshot.CardRecipe;
import dev.sec2410.internal.soc.snapshot.SnapshotFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The whole state of a chip at one moment, with its cards, its injected faults and all that is
 * pending. It is immutable, and may be shared between threads.
 */
public final class Snapshot {
  private final SavedState state;
  private final Origin origin;

  /** Where it was read from. Its cards are then recipes, and not yet factories. */
  private final @Nullable Path file;

  private final List<Card.Factory> cards;

  Snapshot(Sec2410 chip) {
    this(
        SavedState.of(
            fields -> {
              chip.machine.exchange(fields);
              exchangeHosts(fields, chip.host, chip.usb.state);
            }),
        chip.machine.origin,
        null,
        List.of());
  }

  private Snapshot(SavedState state, Origin origin, @Nullable Path file, List<Card.Factory> cards) {
    this.state = state;
    this.origin = origin;
    this.file = file;
    this.cards = cards;
  }

  /**
   * Reads a file that {@link #save} wrote, for a chip built from the same images and parameters.
   *
   * @throws IllegalArgumentException if it is damaged, or of a newer format
   * @throws java.io.UncheckedIOException if it cannot be read
   */
  public static Snapshot read(Path file) {
    SnapshotFile contents = SnapshotFile.read(file);
    return new Snapshot(contents.state(), contents.origin(), file, List.of());
  }

  /**
   * Writes it to a file, which is replaced whole or not at all. The file holds all that the chip
   * does, keys and a locked OTP included.
   *
   * @throws java.io.UncheckedIOException if it cannot be written, or more has been written to SD
   *     cards than a file holds
   */
  public void save(Path target) {
    try {
      SavedState portable = file != null ? state : state.mapSupplied(Snapshot::describe);
      new SnapshotFile(origin, portable).write(target);
    } catch (ContentsFile.TooLarge refusal) {
      throw OutputFiles.failure(target, "write", new IOException(refusal.getMessage(), refusal));
    }
  }

  private static SavedState describe(Object card) {
    return card instanceof Contents sd ? ContentsFile.of(sd) : CardRecipe.of((Card.Factory) card);
  }

  /** The state of a file, with cards in place of their descriptions. */
  private SavedState rebuild(List<Card.Factory> offered, Machine machine) {
    ContentsFile.Reader sdCards = new ContentsFile.Reader();
    return state.mapSupplied(
        card ->
            ContentsFile.isOne((SavedState) card)
                ? sdCards.read((SavedState) card, machine.part(SdSlots.class, "SD slot").cards())
                : CardRecipe.factory((SavedState) card, offered));
  }

  /**
   * Returns a copy that knows the factory of a card with an {@link ApduHandler} or an applet, whose
   * code a file cannot hold. Only such a card that was inserted after the build needs this.
   */
  public Snapshot withCard(Supplier<VirtualCard> factory) {
    return new Snapshot(
        state,
        origin,
        file,
        Stream.concat(cards.stream(), Stream.of(VirtualCard.adapt(factory))).toList());
  }

  /**
   * Returns the names of the fields in which two snapshots differ, such as {@code chip.UART.LCR}.
   */
  public List<String> differences(Snapshot other) {
    return state.differences(other.state);
  }

  void restoreInto(Sec2410 chip, Optional<Card.Factory> firstCard) {
    chip.control.restore(idle -> restoreMachine(idle, firstCard));
    restoreHosts(chip.host, chip.usb.state);
  }

  private void restoreHosts(HostState reader, ClientState usb) {
    state.restoreInto(fields -> exchangeHosts(fields, reader, usb));
  }

  private static void exchangeHosts(State fields, HostState reader, ClientState usb) {
    fields.part("reader", reader);
    fields.part("USB client", usb);
  }

  private void restoreMachine(Machine machine, Optional<Card.Factory> firstCard) {
    if (file == null) {
      origin.requireSameAs(machine.origin);
      state.restoreInto(machine);
      return;
    }
    try {
      origin.requireSameAs(machine.origin);
      // So that it cannot fail after the machine has changed.
      restoreHosts(new HostState(), new ClientState());
      List<Card.Factory> offered = Stream.concat(cards.stream(), firstCard.stream()).toList();
      restoreWholeOrNot(rebuild(offered, machine), machine);
      machine.provenance.restoredFrom(file);
    } catch (IllegalArgumentException | IllegalStateException | UncheckedIOException refusal) {
      String cause = String.valueOf(refusal.getMessage()).replaceAll("\\p{C}", "?");
      throw new IllegalArgumentException(file + ": " + cause, refusal);
    } catch (RuntimeException misfit) {
      throw new IllegalArgumentException(file + ": the snapshot does not fit the chip", misfit);
    }
  }

  private static void restoreWholeOrNot(SavedState wanted, Machine machine) {
    SavedState before = SavedState.of(machine);
    try {
      wanted.restoreInto(machine);
      if (machine.cpu.time() > machine.board.time().now() + Pipeline.FURTHEST_AHEAD) {
        throw new IllegalArgumentException("the snapshot's core is ahead of the rest of its chip");
      }
    } catch (RuntimeException refusal) {
      before.restoreInto(machine);
      throw refusal;
    }
  }
}
