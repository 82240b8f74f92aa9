package dev.sec2410.internal.core.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class PipelineTest {
  @ParameterizedTest(name = "rule {0}")
  @CsvFileSource(resources = "rules.tsv", delimiter = '\t')
  void eachRuleGivesWhatSiliconMeasured(String rule, int cycles, String sequence) {
    List<Replay.Entry> entries =
        Stream.of(sequence.split(";"))
            .map(entry -> entry.split("\\|", -1))
            .map(parts -> new Replay.Entry(hex(parts[0]), hex(parts[1]), parts[2]))
            .toList();
    assertThat(Replay.cycles(entries)).as("rule %s", rule).isEqualTo(cycles);
  }

  private static int hex(String digits) {
    return Integer.parseUnsignedInt(digits, 16);
  }
}
