package dev.sec2410.internal.peripherals.uart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineFormatTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "115200|115200|8|NONE|ONE",
        "9600,7E2|9600|7|EVEN|TWO",
        "50,5o1.5|50|5|ODD|ONE_AND_A_HALF",
        "1,6M1|1|6|MARK|ONE",
        "3750000,8S2|3750000|8|SPACE|TWO"
      })
  void readsARateAndAFormat(String text, int baud, int dataBits, Parity parity, StopBits stop) {
    LineFormat expected = new LineFormat(baud, dataBits, parity, stop);
    assertThat(LineFormat.parse(text)).isEqualTo(expected);
    assertThat(LineFormat.parse(expected.toString())).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|like 115200",
        "fast|like 115200",
        "-1|like 115200",
        "9600,|like 115200",
        "99999999999|like 115200",
        "0|1 to 3,750,000",
        "3750001|1 to 3,750,000",
        "9600,9N1|5 to 8 data bits",
        "9600,4N1|5 to 8 data bits",
        "9600,8X1|N, E, O, M or S",
        "9600,8N3|1, 1.5 or 2"
      })
  void saysWhatIsWrong(String text, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LineFormat.parse(text))
        .withMessageContainingAll("\"" + text + "\"", reason);
  }
}
