import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import dev.sec2410.junit.WithChip;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The PIN is 2718. Both checks give the right answer, but one also gives the PIN away. */
@WithChip(firmware = "pin.elf")
class PinTimingTest {
  @Test
  void anEarlyExitTakesLongerWhenTheFirstDigitIsRight(Sec2410 chip) {
    long noneRight = chip.call("check_early_exit", 0x0000).cycles();
    long oneRight = chip.call("check_early_exit", 0x2000).cycles();

    assertThat(oneRight).isGreaterThan(noneRight);
  }

  @Test
  void constantTimeIsTheSameHoweverManyAreRight(Sec2410 chip) {
    long noneRight = chip.call("check_constant_time", 0x0000).cycles();

    for (int guess : List.of(0x2000, 0x2700, 0x2710, 0x2718)) {
      assertThat(chip.call("check_constant_time", guess).cycles()).isEqualTo(noneRight);
    }
  }

  @Test
  void fortyTimedGuessesRecoverThePinFromTheEarlyExit(Sec2410 chip) {
    int pin = 0;
    for (int place = 0; place < 4; place++) {
      pin =
          withEachDigit(pin, place)
              .max(comparingLong(guess -> chip.call("check_early_exit", guess).cycles()))
              .orElseThrow();
    }

    assertThat(pin).isEqualTo(0x2718);
  }

  @Test
  void theSameGuessesLearnNothingFromConstantTime(Sec2410 chip) {
    Stream<Long> cycles =
        IntStream.range(0, 4)
            .boxed()
            .flatMap(place -> withEachDigit(0x2718, place))
            .map(guess -> chip.call("check_constant_time", guess).cycles());

    assertThat(cycles.distinct()).hasSize(1);
  }

  @Test
  void bothAcceptTheRightPinAlone(Sec2410 chip) {
    for (String check : List.of("check_early_exit", "check_constant_time")) {
      assertThat(chip.call(check, 0x2718).value()).isOne();
      assertThat(chip.call(check, 0x2719).value()).isZero();
      assertThat(chip.call(check, 0x3718).value()).isZero();
    }
  }

  private static Stream<Integer> withEachDigit(int pin, int place) {
    int shift = 12 - 4 * place;
    return IntStream.range(0, 10).mapToObj(digit -> pin & ~(0xF << shift) | digit << shift);
  }
}
