package dev.sec2410.internal.soc.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.soc.report.CampaignData.Run;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutcomeMapTest {
  private static final List<String> OUTCOMES = List.of("unaffected", "hang", "crash");

  private static List<OutcomeMap> maps(String... faults) {
    return OutcomeMap.of(
        Stream.of(faults).map(fault -> new Run(fault, "unaffected", true, 7, "")).toList(), 16);
  }

  private static String drawn(OutcomeMap map) {
    return map.draw(1000, OUTCOMES).json().text().replace('"', '\'');
  }

  @Test
  void anInstructionWithItsCountIsOneAxisAndTheLongerAxisRunsAcross() {
    OutcomeMap map =
        maps(
                "flip register=r0 reaches=f bit=0",
                "flip register=r0 reaches=f bit=1",
                "flip register=r0 reaches=g bit=0",
                "flip register=r0 reaches=g bit=1",
                "flip register=r0 reaches=f nth=2 bit=0",
                "flip register=r0 reaches=f nth=2 bit=1")
            .get(0);
    assertThat(map.fault).isEqualTo("flip register=r0");
    assertThat(drawn(map))
        .contains(
            "'columns':['reaches=f','reaches=g','reaches=f nth=2'],'rows':['bit=0','bit=1']",
            "[4,0,'flip register=r0 reaches=g bit=1',7,1,0]");
  }

  @Test
  void theNumbersOfASampleAreInOrder() {
    assertThat(drawn(maps("f a=1 b=10", "f a=2 b=9", "f a=2 b=11").get(0)))
        .contains("'columns':['b=9','b=10','b=11'],'rows':['a=1','a=2']");
  }

  @Test
  void eachFaultAndEachKindOfRangeHasAMapOfItsOwn() {
    assertThat(maps("skip cycle=1", "skip cycle=2", "skip reaches=f", "reset cycle=1"))
        .extracting(map -> map.fault)
        .containsExactly("skip", "skip reaches=f", "reset cycle=1");
  }

  @Test
  void aCellOfManyRunsShowsItsFindingBeforeAnyAllowedOutcome() {
    List<Run> runs =
        IntStream.range(0, 5000)
            .mapToObj(n -> new Run("f n=" + n, n == 1234 ? "hang" : "crash", n != 1234, 7, ""))
            .toList();
    OutcomeMap map = OutcomeMap.of(runs, 16).get(0);
    assertThat(map.draw(1000, OUTCOMES).cells()).isEqualTo(1000);
    assertThat(drawn(map)).contains("[246,1,'f n=1234',7,5,1]");
  }
}
