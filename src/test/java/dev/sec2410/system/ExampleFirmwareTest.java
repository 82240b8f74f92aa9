package dev.sec2410.system;

import static dev.sec2410.Until.symbol;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.ChipFaults;
import dev.sec2410.CoreFaults;
import dev.sec2410.CoreRegister;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.VirtualCard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The firmware under examples/ is as sound, and as flawed, as it says. */
class ExampleFirmwareTest {
  private static Sec2410Builder example(String image) {
    return Sec2410.builder().firmware(Checkout.ROOT.resolve("examples/" + image + ".elf"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sdk", "naive"})
  void bothCardDriversWorkOnACleanLine(String driver) {
    try (Sec2410 chip = example("card-parity/" + driver).card(VirtualCard::t0).build()) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.console()).isEqualTo("card ready\nread: Hello\n");
      assertThat(chip.diagnostics()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"naive", "hardened"})
  void bothLocksOpenToTheRightPinAlone(String lock) {
    try (Sec2410 chip = example("pin-glitch/" + lock).build()) {
      assertThat(chip.run().exitStatus()).hasValue(1);
      chip.reset();
      enter(chip, "2718");
      assertThat(chip.run().exitStatus()).hasValue(0);
      assertThat(chip.console()).isEqualTo("access denied\naccess granted\n");
    }
  }

  @Test
  void oneSkippedInstructionOpensTheNaiveLock() {
    assertThat(skipsThatOpen("naive", "2719")).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2719", "3718"})
  void noSkippedInstructionOpensTheHardenedLock(String pin) {
    assertThat(skipsThatOpen("hardened", pin)).isEmpty();
  }

  private static void enter(Sec2410 chip, String pin) {
    chip.runUntil(symbol("main"));
    chip.writeBytes("entered_pin", pin.getBytes(US_ASCII));
  }

  /** Tries each instruction that is executed from main to the exit. */
  private static List<String> skipsThatOpen(String lock, String pin) {
    List<String> opening = new ArrayList<>();
    try (Sec2410 chip = example("pin-glitch/" + lock).build()) {
      enter(chip, pin);
      Snapshot start = chip.snapshot();
      List<Integer> path = new ArrayList<>();
      while (chip.result().isEmpty()) {
        path.add(chip.register(CoreRegister.PC));
        chip.step();
      }
      assertThat(path).contains(chip.addressOf("check_pin"));
      Map<Integer, Integer> arrivals = new HashMap<>();
      for (int address : path) {
        int nth = arrivals.merge(address, 1, Integer::sum);
        chip.restore(start);
        chip.inject(CoreFaults.skip().onArrival("0x%X".formatted(address), nth));
        chip.run(Duration.ofNanos(100_000));
        chip.requireFaultsFired();
        if (chip.console().contains("granted")) {
          opening.add("arrival %d at 0x%X".formatted(nth, address));
        }
      }
    }
    return opening;
  }

  @Test
  void aPowerLossCanCostTheNaiveStoreItsRecord() {
    assertThat(lastWordsAfterPowerLosses("naive")).containsExactly("balance 70", "no valid record");
  }

  @Test
  void theSafeStoreAlwaysEndsWithTheNewRecord() {
    assertThat(lastWordsAfterPowerLosses("safe")).containsExactly("balance 70");
  }

  private static Set<String> lastWordsAfterPowerLosses(String store) {
    Set<String> words = new TreeSet<>();
    try (Sec2410 chip = example("flash-update/" + store).set("flash.erase-us", "20").build()) {
      Snapshot start = chip.snapshot();
      chip.runUntil(symbol("printf"));
      long end = chip.cycles();
      for (long cycle = 1; cycle < end; cycle += end / 10) {
        chip.restore(start);
        chip.inject(ChipFaults.powerLoss().atCycle(cycle));
        chip.run();
        chip.requireFaultsFired();
        words.add(chip.console().strip());
      }
    }
    return words;
  }
}
