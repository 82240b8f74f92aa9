package dev.sec2410.internal.soc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterruptsTest {
  @ParameterizedTest
  @CsvSource({
    "0, USB_RESET",
    "6,",
    "7, WAKEUP",
    "12, TIMER_0",
    "14, UART_INT",
    "24, SIE_EP0_RD",
    "31, AES_RESIDUAL",
    "38,",
    "39, SD1_CMD_ERR",
    "52, SD2_SDC_RDY",
    "55, GPIO_31",
    "86, GPIO_0",
    "95, SIGNATURE_FAIL",
    "103, CBW_ONCE_INTR",
    "106, XFER_DONE",
    "108,"
  })
  void linesAreNumberedAsInTheDatasheet(int number, String name) {
    assertThat(Interrupts.name(number)).isEqualTo(Optional.ofNullable(name));
  }
}
