package dev.sec2410.bench;

import static dev.sec2410.bench.Table.rounded;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.ChipFaults;
import dev.sec2410.Engine;
import dev.sec2410.Sweep;
import dev.sec2410.Until;
import dev.sec2410.bench.Table.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;

/** The power cuts of examples/flash-update, on two cores against one. */
final class CampaignScaling {
  private CampaignScaling() {}

  static void measure(Setup setup) {
    int runs = setup.scaled(setup.engine() == Engine.JVM ? 6000 : 2000);
    Campaign campaign =
        Campaign.of(
                setup
                    .builder(Path.of("examples/flash-update/safe.elf"))
                    .set("flash.erase-us", "50"))
            .setUp(chip -> chip.runUntil(Until.symbol("main")))
            .sweep(ChipFaults.powerLoss(), Sweep.moments(runs))
            .ignoreConsole();
    List<Integer> cores = Host.cores();
    CampaignResult warmUp = campaign.jobs(1).run();
    seconds(campaign, 2, warmUp);
    DoubleStream.Builder alone = DoubleStream.builder();
    DoubleStream.Builder helped = DoubleStream.builder();
    DoubleStream.Builder together = DoubleStream.builder();
    for (int i = 0; i < setup.repeats(); i++) {
      Host.confineTo(cores.subList(0, 1));
      alone.add(seconds(campaign, 1, warmUp));
      Host.confineTo(cores.subList(0, Math.min(cores.size(), 2)));
      helped.add(seconds(campaign, 1, warmUp));
      together.add(seconds(campaign, 2, warmUp));
    }
    double one = runs / Times.median(alone.build());
    double two = runs / Times.median(together.build());
    Table.print(
        setup,
        "A campaign, two cores against one",
        Target.atLeast(1.7),
        two / one,
        rounded(one)
            + " runs a second, then "
            + rounded(two)
            + "; one job on two cores, "
            + rounded(runs / Times.median(helped.build())));
  }

  private static double seconds(Campaign campaign, int jobs, CampaignResult expected) {
    long start = System.nanoTime();
    CampaignResult result = campaign.jobs(jobs).run();
    double seconds = Times.secondsSince(start);
    result.requirePassed();
    if (!result.counts().equals(expected.counts())) {
      throw new IllegalStateException(result.counts() + " is not " + expected.counts());
    }
    return seconds;
  }
}
