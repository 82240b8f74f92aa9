import static dev.sec2410.Until.console;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.CardFaults;
import dev.sec2410.Sec2410;
import dev.sec2410.junit.WithChip;
import org.junit.jupiter.api.Test;

@WithChip(firmware = "sdk.elf", card = "t0")
class RetryTest {
  @Test
  void theDriverSurvivesTwoParityErrors(Sec2410 chip) {
    chip.runUntil(console("card ready"));
    chip.inject(CardFaults.parityError().onCharacter(3).times(2));
    chip.runUntil(console("read: Hello"));
    assertThat(chip.run().exitStatus()).hasValue(0);
  }
}
