package dev.sec2410;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.time.Forecast;
import dev.sec2410.internal.core.time.Scheduler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every register of the chip must keep what its forecast promises, or skipped waits go wrong. */
class ForecastTest {
  private static final int CUTS = Integer.getInteger("random.programs", 45) / 3;

  private record Poll(String name, Region region, int address, int size, Forecast forecast) {
    int read() throws BusError {
      return region.read(address, size);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "smartcard, 400000",
    "timers, 100000",
    "watchdog, 100000",
    "otp, 20000",
    "flash, 20000",
    "aes, 10000",
    "gpio, 100000",
    "power, 50000",
    "rtos, 50000"
  })
  void aPollGivesWhatWasForecastAndChangesNothing(String example, int stretch) throws BusError {
    Path image = Path.of(System.getProperty("project.root"), "firmware/images", example + ".elf");
    SplittableRandom random = new SplittableRandom(stretch);
    int checked = 0;
    try (Sec2410 chip =
        Sec2410.builder().firmware(image).card(VirtualCard::t0).engine(Engine.JVM).build()) {
      for (int cut = 0; cut < CUTS && chip.result().isEmpty(); cut++) {
        Snapshot before = chip.snapshot();
        checked += check(chip, random);
        chip.restore(before);
        chip.machine.waits.runTo(chip.cycles() + random.nextInt(stretch));
      }
    }
    assertThat(checked).isGreaterThan(1000);
  }

  private static int check(Sec2410 chip, SplittableRandom random) throws BusError {
    Scheduler time = chip.machine.board.time();
    List<Poll> polls = polls(chip.machine.board.bus(), time);
    for (int round = 0; round < 3; round++) { // Each cause of an interrupt takes a read to clear.
      for (Poll poll : polls) {
        poll.read();
      }
    }
    List<Integer> values = new ArrayList<>();
    for (Poll poll : polls) {
      values.add(poll.read());
      poll.forecast.clear();
      poll.region.forecast(poll.address, poll.size, poll.forecast);
    }
    long later = time.now() + random.nextLong(Math.min(time.nextTime() - time.now(), 200_000) + 1);
    time.advanceTo(Math.min(later, time.nextTime() - 1));

    SavedState before = SavedState.of(chip.machine);
    int checked = 0;
    for (int i = 0; i < polls.size(); i++) {
      Poll poll = polls.get(i);
      if (poll.forecast.reaches(time.now())) {
        long change = poll.forecast.direction() * poll.forecast.stepsBy(time.now());
        assertThat(poll.read()).as(poll.name).isEqualTo((int) (values.get(i) + change));
        checked++;
      }
    }
    assertThat(SavedState.of(chip.machine).differences(before)).isEmpty();
    return checked;
  }

  /** The registers that are clocked, and do not refuse a forecast out of hand. */
  private static List<Poll> polls(Bus bus, Scheduler time) {
    List<Poll> polls = new ArrayList<>();
    for (Region region : bus.regions()) {
      if (region.device() instanceof RegisterWindow window) {
        for (Register register : window.bank().registers()) {
          int address = region.base() + register.offset();
          Forecast forecast = new Forecast(time);
          forecast.clear();
          region.forecast(address, register.size(), forecast);
          if (forecast.reaches(time.now())) {
            String name = region.name() + "." + register.name();
            polls.add(new Poll(name, region, address, register.size(), forecast));
          }
        }
      }
    }
    return polls;
  }
}
