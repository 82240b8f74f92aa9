package dev.sec2410.junit;

import static dev.sec2410.Until.console;
import static dev.sec2410.Until.symbol;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** A failure tells when the nearest annotation has hidden the one that names the firmware. */
class HiddenFirmwareTest {
  @WithChip(firmware = Kit.CHECKSUM)
  static class OnAMethod {
    @Test
    @WithChip(strict = true)
    void boots(Sec2410 chip) {
      chip.runUntil(console("CRC"));
    }

    @Test
    @WithChip(strict = true)
    void seeksASymbol(Sec2410 chip) {
      chip.runUntil(symbol("main"));
    }
  }

  @WithChip(firmware = Kit.CHECKSUM)
  abstract static class Base {}

  @WithChip(strict = true)
  static class OnASubclass extends Base {
    @Test
    void seeksASymbol(Sec2410 chip) {
      chip.runUntil(symbol("main"));
    }
  }

  @WithChip
  static class NothingHidden {
    @Test
    void seeksASymbol(Sec2410 chip) {
      chip.runUntil(symbol("main"));
    }
  }

  private static boolean tells(Throwable failure) {
    assertThat(failure).hasMessageContaining("the chip was given no firmware");
    return Arrays.toString(failure.getSuppressed()).contains("The nearest @WithChip counts, whole");
  }

  @Test
  void onlyIfOneIsHidden() {
    assertThat(Kit.failures(Kit.run(OnAMethod.class)).values())
        .hasSize(2)
        .allMatch(HiddenFirmwareTest::tells);
    assertThat(Kit.failures(Kit.run(OnASubclass.class)).values())
        .singleElement()
        .matches(HiddenFirmwareTest::tells);
    assertThat(Kit.failures(Kit.run(NothingHidden.class)).values())
        .singleElement()
        .matches(failure -> !tells(failure));
  }
}
