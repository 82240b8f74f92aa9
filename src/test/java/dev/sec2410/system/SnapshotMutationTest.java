package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.system.SnapshotBody.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Snapshots with any fields, and the right checksum, run on or are refused by name. */
class SnapshotMutationTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");
  private static final Duration A_WHILE = Duration.ofNanos(200_000);
  private static final long NEVER = Long.MAX_VALUE / 4;
  private static final long[] EDGES = {
    -1, 0, 1, 2, 255, 65_536, Integer.MAX_VALUE, Integer.MIN_VALUE, NEVER, Long.MAX_VALUE, 1L << 63
  };

  private final Mutator mutator = new Mutator();

  @TempDir Path folder;

  private static Sec2410Builder builderOf(String snapshot) {
    return switch (snapshot) {
      case "card.snap" -> Sec2410.builder().firmware(STORED.resolve("smartcard.elf"));
      case "token.snap" -> Sec2410.builder().firmware(STORED.resolve("token.elf"));
      default -> Sec2410.builder().spi(STORED.resolve("secure.img")).otp(STORED.resolve("otp.bin"));
    };
  }

  private Path save(byte[] body) throws IOException {
    return Files.write(folder.resolve("mutant.snap"), SnapshotBody.file(1, body));
  }

  private static void goOn(Sec2410 chip, Path file) {
    chip.restore(Snapshot.read(file));
    chip.run(A_WHILE);
    assertThat(chip.report()).isNotEmpty();
    assertThat(chip.snapshot()).isNotNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"card.snap", "token.snap", "booting.snap"})
  void aMutantRunsOnOrIsRefused(String name) throws IOException {
    SnapshotBody body = new SnapshotBody(STORED.resolve(name));
    List<Field> inUse = body.fields.stream().filter(field -> isInUse(body, field)).toList();
    int rounds = Mutator.rounds(25);
    int accepted = 0;
    try (Sec2410 chip = builderOf(name).build()) {
      Snapshot fresh = chip.snapshot();
      for (int round = 0; round < rounds; round++) {
        List<Field> choice = round % 3 == 0 ? body.fields : inUse;
        Field field = choice.get(mutator.below(choice.size()));
        Path file = save(round % 8 == 0 ? mutator.mutate(body.bytes) : mutate(body, field));
        try {
          goOn(chip, file);
          accepted++;
        } catch (RuntimeException refusal) {
          assertThat(refusal)
              .as("round %d, at %s", round, field.name())
              .isInstanceOf(IllegalArgumentException.class)
              .hasMessageStartingWith(file + ": ");
          assertThat(refusal.getMessage()).hasLineCount(1);
        }
        chip.restore(fresh);
      }
    }
    assertThat(accepted).isBetween(1, rounds - 1);
  }

  /** Most fields are those of idle blocks. */
  private static boolean isInUse(SnapshotBody body, Field field) {
    return switch (field.letter()) {
      case 'L' -> body.number(field) != 0 && body.number(field) != NEVER;
      case 'B', 'S' -> body.content(field).length > 0;
      default -> field.letter() == 'T';
    };
  }

  private byte[] mutate(SnapshotBody body, Field field) {
    return switch (field.letter()) {
      case 'L' ->
          body.with(
              field,
              switch (mutator.below(3)) {
                case 0 -> EDGES[mutator.below(EDGES.length)];
                case 1 -> body.number(field) + mutator.below(17) - 8;
                default -> body.number(field) ^ 1L << mutator.below(Long.SIZE);
              });
      case 'B', 'S' -> body.with(field, mutator.mutate(body.content(field)));
      default -> body.withLetter(field, field.letter() == 'T' ? 'F' : 'T');
    };
  }

  @Test
  void valuesThatWouldHangOrCrashTheModelAreNamed() throws IOException {
    record Case(String field, long value, String cause) {}
    SnapshotBody body = new SnapshotBody(STORED.resolve("card.snap"));
    long now = body.number(body.field("chip.time.now"));
    String impossible = "has a value that no chip can have";
    String contradiction = "the chip's state contradicts itself";
    try (Sec2410 chip = builderOf("card.snap").build()) {
      for (Case each :
          List.of(
              new Case("chip.time.card.bounce.time", 0, "card.bounce.time " + impossible),
              new Case("chip.cpu.pipeline.freeAt", Integer.MAX_VALUE, impossible),
              new Case("chip.cpu.pipeline.buses.drainedAt", Long.MAX_VALUE, impossible),
              new Case("chip.cpu.pipeline.fetch.cycle", NEVER, "core is ahead"),
              new Case("chip.cpu.faults.undumped", -1, impossible),
              new Case("chip.cpu.entries", Long.MAX_VALUE, impossible),
              new Case("chip.CLK.oscillators.system.hertz", -1, impossible),
              new Case("chip.CLK.oscillators.system.originEdges", NEVER, impossible),
              new Case("chip.USB host.schedule.busy", 1, impossible),
              new Case("chip.SIE.transport.EP0_READ.piece.moved", Integer.MAX_VALUE, impossible),
              new Case("chip.time.card.bounce.time", now, contradiction),
              new Case("chip.card.processor.session.framing.etu", 0, contradiction))) {
        Path file = save(body.with(body.field(each.field()), each.value()));
        assertThatIllegalArgumentException()
            .as(each.field())
            .isThrownBy(() -> goOn(chip, file))
            .withMessageStartingWith(file + ": ")
            .withMessageContaining(each.cause());
      }
      for (String name :
          List.of("chip.card.transcript.characters.packed", "chip.OTP.cells.image")) {
        Field field = body.field(name);
        Path cut = save(body.with(field, Arrays.copyOf(body.content(field), 20)));
        assertThatIllegalArgumentException()
            .isThrownBy(() -> goOn(chip, cut))
            .withMessageContaining(name + " " + impossible);
      }

      chip.restore(Snapshot.read(STORED.resolve("card.snap")));
      assertThat(chip.run().exitStatus()).hasValue(0);
    }
  }
}
