package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.CoreFaults;
import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Sweep;
import dev.sec2410.Until;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns in Java, on a program in which the effect of each skip can be read off. */
class CampaignTest {
  private static final int CELL = 0x6_0000;

  @TempDir Path folder;

  private final Thumb code = new Thumb(0).set(5, CELL).set(6, 0xE000_ED0C).set(7, 0x05FA_0004);
  private final int start = code.here();

  private final Sec2410Builder builder =
      code.op(
              0x2401, // 0: movs r4, #1          skipped: r4 is 0, and so the exit status is 1
              0x2201, // 1: movs r2, #1          skipped: the same without it
              0x602C, // 2: str r4, [r5]         skipped: only memory differs
              0xE000, // 3: b over the udf       skipped: crash
              Thumb.UDF,
              0xE000, // 5: b over the spin      skipped: hang
              Thumb.SPIN,
              0xE001, // 7: b over the reset     skipped: SYSRESETREQ
              0x6037,
              Thumb.SPIN,
              0xE001, // 10: b over two nops     skipped: a longer way
              Thumb.NOP,
              Thumb.NOP,
              0xF084_0101) // eor r1, r4, #1
          .set(0, 0x20026)
          .op(0xB403, 0x4669, 0x2020, Thumb.SEMIHOST)
          .builder();

  private Campaign skips(int... halfwords) {
    Campaign campaign =
        Campaign.of(builder)
            .setUp(chip -> chip.runUntil(Until.address(start)))
            .limit(Duration.ofMillis(1));
    IntStream.of(halfwords)
        .forEach(at -> campaign.sweep(CoreFaults.skip().onReaching("0x118+" + 2 * at)));
    return campaign;
  }

  private static List<String> outcomes(Campaign campaign) {
    return campaign.run().runs().stream().map(CampaignResult.Run::outcome).toList();
  }

  @Test
  void eachRunIsClassedAgainstTheFaultFreeOne() {
    assertThat(outcomes(skips(0, 1, 3, 4, 5, 7, 10)))
        .containsExactly(
            "wrong-result", "unaffected", "crash", "not-fired", "hang", "reset", "recovered");
  }

  @Test
  void moreCanBeComparedAndAGoalBeatsTheRest() {
    assertThat(skips(2).run().passed()).isTrue();
    assertThat(skips(2).compare("cell", chip -> chip.readBytes(CELL, 2)).run().findings())
        .singleElement()
        .extracting(CampaignResult.Run::message)
        .isEqualTo("From byte 0, the 'cell' has 00 00, and without the fault 01 00.");
    assertThat(outcomes(skips(0, 2, 3).goal("blank", chip -> chip.read32(CELL) == 0)))
        .containsExactly("blank", "blank", "crash");
  }

  @Test
  void theTimeThatAComparisonTakesIsNoPartOfTheRun() {
    Campaign campaign =
        skips(1)
            .steps(chip -> chip.runCycles(4))
            .compare(
                "cell",
                chip -> {
                  chip.runCycles(4);
                  return chip.read32(CELL);
                });
    assertThat(outcomes(campaign)).containsExactly("unaffected");
  }

  @Test
  void theUsualLimitLeavesRoomForAllThatAFaultLasts() {
    Campaign campaign =
        Campaign.of(builder)
            .sweep(Fault.parse("gpio.stuck pin=RESET_N level=low for=1ms"))
            .sweep(Fault.parse("chip.power-loss reaches=0x118 off=1ms times=3"));
    assertThat(outcomes(campaign)).containsExactly("recovered", "recovered");
  }

  @Test
  void aFailedAssertionIsAWrongResultAndAnyOtherExceptionEndsTheCampaign() {
    Consumer<Sec2410> run = chip -> chip.runCycles(12);
    assertThat(
            outcomes(
                skips(1)
                    .steps(
                        run.andThen(chip -> assertThat(chip.register(CoreRegister.R2)).isOne()))))
        .containsExactly("wrong-result");
    assertThatThrownBy(
            skips(1).steps(run.andThen(chip -> List.of(0).get(1 - chip.register(CoreRegister.R2))))
                ::run)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("core.skip reaches=0x118+2")
        .hasCauseInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void aRunHangsAtThreeTimesTheFaultFreeOneHoweverItsStepsWait() {
    long usual = skips(1).run().runs().get(0).cycles();
    Consumer<Sec2410> inSlices =
        chip -> {
          while (chip.result().isEmpty()) {
            chip.runCycles(5);
          }
        };
    for (Consumer<Sec2410> steps : List.<Consumer<Sec2410>>of(Sec2410::run, inSlices)) {
      CampaignResult.Run run =
          Campaign.of(builder)
              .setUp(chip -> chip.runUntil(Until.address(start)))
              .steps(steps)
              .replay(CoreFaults.skip().onReaching("0x122"));
      assertThat(run.outcome()).isEqualTo(CampaignResult.HANG);
      assertThat(run.cycles()).isBetween(3 * usual, 3 * usual + 3);
    }
  }

  @Test
  void onlyWhatIsNotAllowedIsAFindingAndEachSaysHowToReplayIt() {
    CampaignResult result = skips(0, 1, 3, 5).allow("hang").run();
    assertThat(result.counts())
        .containsExactly(
            Map.entry("unaffected", 1),
            Map.entry("wrong-result", 1),
            Map.entry("hang", 1),
            Map.entry("crash", 1));
    assertThatThrownBy(result::requirePassed)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "wrong-result: core.skip reaches=0x118+0\n"
                + "  The exit status is 1, and without the fault 0.",
            "Replay: campaign.replay(Fault.parse(\"core.skip reaches=0x118+6\"))",
            "1 hang\n",
            "1 crash (not allowed)\n",
            "Failed, with 2 findings.");
    result
        .findings()
        .forEach(
            finding -> assertThat(skips().replay(finding.fault())).hasToString(finding.toString()));
    assertThat(skips(0, 3).allow("crash", "wrong-result").run().toString()).endsWith("Passed.");
  }

  private Campaign flips() {
    return skips()
        .sweep(
            Fault.parse("core.register-flip"),
            Sweep.moments(4),
            Sweep.values("register", "r4", "r5"),
            Sweep.values("bit", 0, 5));
  }

  @Test
  void rangesMultiplyAndTheResultDependsOnNeitherJobsNorShards() {
    List<Integer> progress = new ArrayList<>();
    CampaignResult whole =
        flips().jobs(1).onProgress((done, total) -> progress.add(total - done)).run();
    assertThat(progress).hasSize(4 * 2 * 6 + 1).startsWith(48, 47).endsWith(0);
    assertThat(whole.runs()).extracting(CampaignResult.Run::fault).doesNotHaveDuplicates();
    assertThat(whole.findings()).isNotEmpty();
    assertThat(flips().jobs(5).run().runs()).hasToString(whole.runs().toString());

    List<CampaignResult> shards = new ArrayList<>();
    for (int shard : new int[] {3, 1, 2}) {
      Path file = folder.resolve(shard + ".tsv");
      flips().shard(shard, 3).run().save(file);
      shards.add(CampaignResult.read(file));
    }
    assertThat(shards).allMatch(shard -> shard.runs().size() == 16);
    assertThat(CampaignResult.merge(shards)).hasToString(whole.toString());
    assertThatThrownBy(() -> CampaignResult.merge(shards.subList(0, 2)))
        .hasMessage("a shard is missing: these have 32 of the 48 runs");
    assertThatThrownBy(() -> CampaignResult.merge(List.of(whole, shards.get(0))))
        .hasMessageContaining("twice");
    assertThatThrownBy(
            () ->
                CampaignResult.merge(
                    List.of(shards.get(0), flips().allow("hang").shard(1, 3).run())))
        .hasMessageContaining("not of one campaign");
  }

  @Test
  void aSampleFollowsItsSeed() {
    Function<Long, List<Fault>> sample =
        seed ->
            flips().sample(7, seed).run().runs().stream().map(CampaignResult.Run::fault).toList();
    assertThat(sample.apply(1L))
        .hasSize(7)
        .doesNotHaveDuplicates()
        .isEqualTo(sample.apply(1L))
        .isNotEqualTo(sample.apply(2L));
  }

  @Test
  void aDamagedResultFileIsRefusedWithItsLine() throws IOException {
    Path file = folder.resolve("results.tsv");
    skips(0, 1).run().save(file);
    String good = Files.readString(file);
    Map.of(
            good.replace("results\t1", "results\t2"),
            ":1: it has format version 2",
            good.replace("end\n", ""),
            ":10: it ends early",
            good.replace("\tyes\t", "\tja\t"),
            ":9: a run belongs here",
            good + good,
            ":11: more follows the end",
            "{}",
            ":1: it is not a campaign's result file")
        .forEach(
            (text, complaint) ->
                assertThatThrownBy(() -> CampaignResult.read(Files.writeString(file, text)))
                    .hasMessageContaining(file + complaint));
  }

  private static List<String> points(Sweep range, Consumer<Sec2410> steps) {
    return Campaign.of(Checkout.builder("checksum.elf"))
        .setUp(chip -> chip.runUntil(Until.symbol("main")))
        .steps(steps)
        .sweep(CoreFaults.skip(), range)
        .run()
        .runs()
        .stream()
        .map(run -> run.fault().toString().replace("core.skip ", ""))
        .toList();
  }

  @Test
  void instructionsAreSweptAsTheyWereExecuted() {
    long executed;
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      chip.runUntil(Until.symbol("main"));
      long before = chip.instructions();
      chip.call("crc32", chip.addressOf("buffer"), 1);
      executed = chip.instructions() - before;
    }
    List<String> points =
        points(
            Sweep.instructionsOf("crc32"), chip -> chip.call("crc32", chip.addressOf("buffer"), 1));
    assertThat(points)
        .hasSize((int) executed)
        .doesNotHaveDuplicates()
        .startsWith("reaches=crc32")
        .anyMatch(point -> point.endsWith(" nth=8"));
  }

  @Test
  void calleesAreSweptOnlyWhenAskedFor() {
    Consumer<Sec2410> steps = chip -> chip.call("SysTick_Handler");
    assertThat(
            points(
                Sweep.instructionsUnder("SysTick_Handler"),
                steps.andThen(chip -> chip.runCycles(30))))
        .isEqualTo(points(Sweep.instructionsOf("SysTick_Handler"), steps));
    Consumer<Sec2410> intoPrintf = chip -> chip.runUntil(Until.symbol("printf+2"));
    List<String> own = points(Sweep.instructionsOf("main"), intoPrintf);
    assertThat(own).allMatch(point -> point.startsWith("reaches=main"));
    assertThat(points(Sweep.instructionsUnder("main"), intoPrintf))
        .containsSubsequence(own)
        .last()
        .asString()
        .matches("reaches=i?printf");
    assertThat(points(Sweep.parse("access=ticks"), steps))
        .containsExactly("access=ticks nth=1", "access=ticks nth=2");
  }

  @Test
  void onlyWhatIsRequiredPasses() {
    Campaign campaign = skips(1, 3, 5, 10).allow("recovered").require("crash").allow("hang");
    assertThat(campaign.run().findings())
        .extracting(CampaignResult.Run::outcome)
        .containsExactly("unaffected", "recovered");
  }

  @Test
  void theFaultFreeRunMayReachAGoalThatPasses() {
    Supplier<Campaign> storing = () -> skips(1, 2).goal("stored", chip -> chip.read32(CELL) == 1);
    assertThat(outcomes(storing.get().allow("stored"))).containsExactly("stored", "unaffected");
    assertThat(storing.get().require("stored").run().findings())
        .extracting(CampaignResult.Run::outcome)
        .containsExactly("unaffected");
    assertThatIllegalArgumentException()
        .isThrownBy(storing.get().goal("any", chip -> true).require("stored")::run)
        .withMessageContaining("reaches the goal 'any' already");
  }

  @Test
  void everyInstructionIsSweptFromTheFirstAfterResetAndNeedsNoSymbol() {
    Sec2410Builder program =
        new Thumb(0)
            .op(0x2401, 0x2202) // movs r4, #1; movs r2, #2
            .op(0x3A01, 0xD1FD) // subs r2, #1; bne to it
            .op(0xDF00, 0x1E61) // svc; subs r1, r4, #1
            .set(0, 0x20026)
            .op(0xB403, 0x4669, 0x2020, Thumb.SEMIHOST)
            .vector(11)
            .op(Thumb.RETURN)
            .builder();
    List<CampaignResult.Run> runs =
        Campaign.of(program).sweep(CoreFaults.skip(), Sweep.instructions()).run().runs();
    assertThat(runs)
        .extracting(run -> run.fault().toString().replace("core.skip reaches=0x00000", ""))
        .containsExactly(
            "100,102,104,106,104 nth=2,106 nth=2,108,11C,10A,10C,110,114,116,118,11A"
                .split(",", -1));
    assertThat(runs).extracting(CampaignResult.Run::outcome).doesNotContain("not-fired");
    assertThat(runs.get(0).message()).startsWith("The exit status is -1,");
  }

  @Test
  void aCampaignThatCannotMeanAnythingIsRefused() {
    Map.<Supplier<Campaign>, String>of(
            this::skips,
            "no fault to sweep",
            () -> skips(0).allow("hung"),
            "did you mean hang?",
            () -> skips(0).goal("any", chip -> true),
            "reaches the goal 'any' already",
            () -> skips(0).goal("crash", chip -> true),
            "cannot name a goal",
            () -> skips(0).steps(chip -> chip.runUntil(Until.console("x"))),
            "fault-free run fails",
            () -> skips().sweep(CoreFaults.skip(), Sweep.parse("read=0x61000")),
            "is empty",
            () -> skips().sweep(CoreFaults.skip().atCycle(5), Sweep.moments(2)),
            "and so does 'cycle'",
            () -> skips().sweep(CoreFaults.skip(), Sweep.parse("instructon=f")),
            "did you mean instruction?",
            () -> flips().sweep(CoreFaults.memoryFlip("0", 0), Sweep.values("bit", 0, 999_999)),
            "more than 1,000,000 runs",
            () -> skips(0).shard(0, 2),
            "they count from 1")
        .forEach(
            (campaign, complaint) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> campaign.get().run())
                    .withMessageContaining(complaint));
  }
}
