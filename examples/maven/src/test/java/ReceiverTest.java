import static dev.sec2410.Until.console;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sec2410.Sec2410;
import dev.sec2410.UartFaults;
import dev.sec2410.junit.WithChip;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@WithChip(firmware = "receiver.elf", limitMillis = 100)
class ReceiverTest {
  @BeforeEach
  void start(Sec2410 chip) {
    chip.runUntil(console("ready\n"));
  }

  @Test
  void acceptsALineThatCameWhole(Sec2410 chip) {
    chip.sendInput("open\n");
    chip.runUntil(console("\n"));
    assertEquals("ready\naccepted open\n", chip.console());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5})
  void asksAgainAfterAParityError(int character, Sec2410 chip) {
    chip.inject(UartFaults.parityError().onCharacter(character));
    chip.sendInput("open\n");
    chip.runUntil(console("\n"));
    chip.sendInput("open\n");
    chip.runUntil(console("\n"));
    assertEquals("ready\nagain\naccepted open\n", chip.console());
  }
}
