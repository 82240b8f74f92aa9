package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.sec2410.Atr;
import dev.sec2410.Baseline;
import dev.sec2410.BootKeys;
import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.Engine;
import dev.sec2410.Fault;
import dev.sec2410.Replay;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Sweep;
import dev.sec2410.Transcript;
import dev.sec2410.VirtualCard;
import dev.sec2410.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;

/** Each parser of text gives a result or a named error for a mutant, and never crashes or hangs. */
@Tag("any-engine")
class TextMutationTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private static final Pattern DIGITS = Pattern.compile("0x\\p{XDigit}+|[0-9]+");
  private static final List<String> EDGES =
      List.of(
          "0 1 255 65536 999999999 2147483647 4294967295 999999999999 9223372036854775807"
              .split(" ", -1));

  /** What the JDK says when our own check is missing. */
  private static final Pattern UNNAMED =
      Pattern.compile("Exception|internal error|For input string|No enum constant|^null$|: null$");

  private final Mutator mutator = new Mutator();
  private final ScenarioFolder folder;

  TextMutationTest(@TempDir Path root) {
    // A mutant may name the folder above its own.
    folder = new ScenarioFolder(root.resolve("inner"));
  }

  /** Returns normally for a result. A refusal must begin with some words. */
  private void tryMutants(
      int usual, List<String> originals, String start, ThrowingConsumer<String> parser) {
    int rounds = Mutator.rounds(usual);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      String mutant = mutate(originals.get(round % originals.size()));
      try {
        assertTimeoutPreemptively(PATIENCE, () -> parser.accept(mutant));
      } catch (IllegalArgumentException | UncheckedIOException refusal) {
        assertThat(refusal.getMessage())
            .as("for %s", mutant)
            .startsWith(start)
            .doesNotContainPattern(UNNAMED);
        refused++;
      } catch (RuntimeException | Error crash) {
        throw new AssertionError("for " + mutant, crash);
      }
    }
    assertThat(refused).as("refused").isBetween(rounds / 50, rounds - rounds / 50 - 1);
  }

  /** Now and then only some digits change, so that a time keeps its unit. */
  private String mutate(String original) {
    List<MatchResult> numbers = DIGITS.matcher(original).results().toList();
    if (numbers.isEmpty() || mutator.below(3) != 0) {
      return mutator.mutate(original);
    }
    MatchResult victim = numbers.get(mutator.below(numbers.size()));
    return original.substring(0, victim.start())
        + EDGES.get(mutator.below(EDGES.size()))
        + original.substring(victim.end());
  }

  private void tryFiles(int usual, List<String> originals, ThrowingConsumer<Path> reader) {
    Path file = folder.write("mutant", "");
    tryMutants(
        usual,
        originals,
        file + ":",
        mutant -> reader.accept(Files.write(file, mutant.getBytes(UTF_8))));
  }

  private static List<String> stored(String name) throws IOException {
    return List.of(Files.readString(STORED.resolve(name)));
  }

  private static Sec2410Builder chip(Path image) {
    return Sec2410.builder().engine(Engine.JVM).firmware(image);
  }

  @Test
  void scenarios() throws IOException {
    StoredScenarios.ALL.forEach(scenario -> folder.write("original", scenario));
    folder.write("input.bin", "from a file");
    Files.copy(BootBench.example("non-secure.img"), folder.root().resolve("non-secure.img"));
    // A larger sweep has the time to reach the last steps.
    String limit = "limit: " + Math.min(Mutator.rounds(10), 400) + "ms\n";
    List<String> originals =
        StoredScenarios.ALL.stream().map(text -> text.replace("limit: 2s\n", "")).toList();
    Path file = folder.write("mutant", "");
    tryMutants(
        240,
        originals,
        file + ":",
        mutant -> {
          Files.write(file, (limit + mutant).getBytes(UTF_8));
          assertThat(Scenario.read(file, builder -> builder.engine(Engine.JVM)).run().report())
              .containsPattern("^(PASS|FAIL) ")
              .doesNotContain("Exception");
        });
  }

  @Test
  void campaignFiles() throws IOException {
    Files.copy(STORED.resolve("lock.elf"), folder.write("mutant", "").resolveSibling("lock.elf"));
    tryMutants(
        60,
        stored("lock.yaml"),
        "",
        mutant -> {
          Path file = Files.write(folder.root().resolve("mutant"), mutant.getBytes(UTF_8));
          runTwice(Scenario.read(file, builder -> builder.engine(Engine.JVM)).campaign());
        });
  }

  private static void runTwice(Campaign campaign) {
    assertThat(campaign.limit(Duration.ofMillis(1)).sample(2, 0).jobs(1).run().runs()).isNotEmpty();
  }

  @Test
  void cardFiles() {
    List<String> cards =
        List.of(
            """
            atr: 3B 80 01 81
            warm-atr: 3B:00
            delay: 50us
            keep-alive: 20us
            pps: default-rate
            null-bytes: 2
            acknowledge: single-byte
            outgoing-instructions: B0 C0
            ifs-request: 32
            command-limit: 64
            default: 6D 00
            """,
            """
            atr: 3B 02 14 50
            apdus:
              - &read { command: 00 B0 00 00 xx, response: DE AD 90 00, delay: 1ms }
              - { <<: *read, command: 00 CA * }
              - command: 00 A4 00 0C 02 00 01
                responses: ["90 00", 63 C2]
            """,
            "type: sle4442\nmemory: A2 13 10 91\npsc: 12 34 56\n");
    Sec2410Builder builder = chip(Checkout.image("smartcard.elf"));
    tryFiles(
        120,
        cards,
        file -> {
          try (Sec2410 chip = builder.card(file).build()) {
            chip.run(Duration.ofMillis(Math.min(Mutator.rounds(20), 400)));
          }
        });
  }

  @Test
  void transcripts() {
    try (Sec2410 chip = chip(Checkout.image("smartcard.elf")).card(VirtualCard::t1).build()) {
      chip.run();
      tryMutants(
          150,
          List.of(chip.cardSlot().transcript().format(Transcript.Detail.APDUS)),
          "",
          mutant -> assertThat(Transcript.toCardFile(mutant)).contains("atr: "));
    }
  }

  @Test
  void atrs() {
    tryMutants(
        500,
        List.of("3B D0 96 FF C0 14 31 FE 45 E7", "3F:80:01:81", "0x3B,0x02,0x14,0x50"),
        "",
        mutant -> assertThat(Atr.parse(mutant).explain()).startsWith("ATR:"));
  }

  @Test
  void faultsAndTheirRanges() {
    Sec2410Builder builder = chip(STORED.resolve("lock.elf"));
    tryMutants(
        140,
        List.of(
            "core.skip; instruction-under=main",
            "core.skip times=2; reaches=check_pin+0x4",
            "chip.reset optional=true; moment=500ns",
            "chip.power-loss; moments=3",
            "flash.bit-flip address=0x10; bit=0..7",
            "gpio.stuck pin=GPIO13 for=2us every=1us probability=0.5 times=always; level=low,high",
            "card.parity times=2 optional=true; character=1..3"),
        "",
        mutant -> {
          String[] parts = mutant.split(";", 2);
          Sweep range = Sweep.parse(parts.length == 2 ? parts[1] : "");
          runTwice(Campaign.of(builder).sweep(Fault.parse(parts[0]), range));
        });
  }

  /** None of these options names an output or a server. */
  @Test
  void optionsValues() {
    tryMutants(
        84,
        List.of(
            "max-time=1.5ms",
            "max-cycles=1_000",
            "seed=0x2A",
            "until=main+0x4",
            "entry=0x200",
            "poke=0x60000=0x55",
            "set=pll.lock-us=200",
            "terminal=9600,7E2",
            "sd1=blank:64MiB,type=emmc,access=1ms",
            "allow=clock-off,clock-off",
            "fault=chip.reset at=2us",
            "set=spi.mhz=30",
            "on-lockup=reset",
            "board=sec4410"),
        "sec2410: ",
        mutant -> {
          List<Object> words =
              new ArrayList<>(List.of("run", STORED.resolve("lock.elf"), "--engine=jvm"));
          words.add(mutant.startsWith("max-time") ? "--max-cycles=999" : "--max-time=20us");
          words.add("--" + mutant);
          Command run = sec2410(words.toArray());
          if (run.status() == 125) {
            throw new IllegalArgumentException(run.refusal());
          }
        });
  }

  @Test
  void baselines() throws IOException {
    Path copy = folder.write("copy", "");
    tryFiles(
        100,
        stored("lock.tsv"),
        file -> {
          Baseline.read(file).save(copy);
          String saved = Files.readString(copy);
          Baseline.read(copy).save(copy);
          assertThat(copy).hasContent(saved);
        });
  }

  @Test
  void campaignResults() throws IOException {
    CampaignResult other = CampaignResult.read(STORED.resolve("shard-2.tsv"));
    Path file = folder.write("mutant", "");
    tryMutants(
        100,
        stored("shard-1.tsv"),
        "",
        mutant -> {
          CampaignResult shard = CampaignResult.read(Files.write(file, mutant.getBytes(UTF_8)));
          assertThat(CampaignResult.merge(List.of(shard, other)).toString()).contains("42 runs");
        });
  }

  @Test
  void records() throws IOException {
    String echo = stored("echo.rec").get(0);
    String usb =
        """
        in\t0\tusb\tenumerate
        in\t9\tusb\tcontrol 0x80 18\t8006000100001200
        in\t9\tusb\tbulk 0x03 2 strict\t6200
        in\t10\tusb\tcancel 2
        change\t12
        """;
    Sec2410Builder builder = chip(STORED.resolve("echo.hex")).card(VirtualCard::t1);
    tryFiles(
        80,
        List.of(echo, echo.replace("out\t", usb + "out\t")),
        file -> {
          try (Sec2410 chip = builder.build()) {
            Replay replay = Replay.start(chip, file);
            if (replay.remaining().toMillis() < 100) {
              replay.run();
            }
          }
        });
  }

  @Test
  void keys() {
    tryFiles(
        200,
        List.of("00112233445566778899aabbccddeeff\n", "0x0A, 0x0b,\r\n".repeat(12)),
        file -> assertThat(BootKeys.read(file, STORED.resolve("mac.key")).otp()).isNotEmpty());
  }
}
