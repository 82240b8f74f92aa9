package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded mixes of the whole catalogue, in random traffic and in real firmware. */
class FaultTrafficTest {
  private static final int MIXES = Integer.getInteger("random.mixes", 6);
  private static final long CYCLES = 60_000;

  private static final List<String> STRIKING =
      entries(
          """
          card.parity, card.corrupt, card.drop, card.extra, card.mute, card.late, card.early,
          card.stall, card.babble, card.bad-ts, card.bad-tck, card.bad-edc, card.bad-sequence,
          card.bad-procedure, card.pps-refused, card.drift, uart.parity, uart.framing, uart.break,
          uart.overrun, flash.read-error, flash.stuck-busy, flash.failed-program,
          flash.failed-erase, flash.torn-program, flash.torn-erase, flash.absent, otp.weak-bit,
          otp.stuck-bit, aes.bit-flip, aes.stall, chip.lost-interrupt interrupt=SysTick,
          chip.lost-interrupt interrupt=UART_INT, chip.bus-error address=0x67F00 length=256,
          chip.bus-error address=0x62000000 length=64, chip.bus-error address=8 length=240,
          chip.bus-error address=0x400 length=0x400 on=fetch,
          chip.bus-wait address=0 length=0x70000 cycles=7,
          chip.bus-wait address=0x40000000 length=0x30000 cycles=40,
          chip.bus-wait address=0x62000000 length=0x1000 cycles=300,
          chip.bus-wait address=0 length=0x30000 cycles=5 on=fetch
          """);
  private static final List<String> HAPPENING =
      entries(
          """
          card.removal out=50us, card.bounce width=5us, flash.bit-flip, gpio.glitch pin=GPIO3,
          gpio.glitch pin=SC_IO, gpio.glitch pin=UART_TX, gpio.glitch pin=RESET_N, chip.reset,
          chip.power-loss off=20us, chip.spurious-interrupt interrupt=SysTick,
          chip.spurious-interrupt interrupt=NMI, chip.spurious-interrupt interrupt=UART_INT,
          core.skip, core.skip count=3, core.register-flip, core.register-flip register=xpsr,
          core.register-flip register=pc bit=2, core.register-flip register=sp,
          core.register-flip register=lr, core.memory-flip address=0x100 length=0x2000,
          core.memory-flip address=0x67F00 length=256, card.short, chip.pll-unlocked,
          gpio.stuck pin=UART_RX level=low, gpio.stuck pin=SPI_CEN level=low,
          chip.stuck-bit register=CLK.CLOCK_CTL bit=PLL_EN value=0,
          chip.stuck-bit register=CLK.DEV_CLK_EN bit=UART_CLK_EN value=0,
          chip.stuck-bit register=UART.LCR bit=1 value=0,
          chip.stuck-bit register=UART.LSR bit=5 value=1
          """);
  private static final List<String> TRIGGERS =
      entries(
          """
          access=0x67FE0, write=0x67FF8, read=0x62000004, access=0x40000804, write=0x62000404,
          access=UART.LSR, character=1, uart.output=1, reaches=0x100, reaches=0x400
          """);
  private static final List<String> REPEATS =
      entries("times=1, times=3, times=always, for=30us, for=9us times=2, probability=0.2");

  @TempDir Path folder;

  private static List<String> entries(String text) {
    return List.of(text.strip().split(",\\s+", -1));
  }

  private static String oneOf(List<String> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Fault fault(SplittableRandom random) {
    boolean strikes = random.nextBoolean();
    String timed = (strikes ? "after=" : "every=") + random.nextInt(20, 700) + "us";
    String counted = oneOf(TRIGGERS, random) + (random.nextInt(3) == 0 ? " after=1us" : "");
    return Fault.parse(
            String.join(
                " ",
                oneOf(strikes ? STRIKING : HAPPENING, random),
                random.nextBoolean() ? timed : counted,
                oneOf(REPEATS, random)))
        .optional();
  }

  private static void injectSome(Sec2410 chip, SplittableRandom random) {
    Stream.generate(() -> fault(random)).limit(12).forEach(chip::inject);
  }

  private static Sec2410Builder builder(int seed) {
    return switch (seed % 3) {
      case 0 -> Checkout.builder("smartcard.elf").card(VirtualCard::t1).resetOnLockup();
      case 1 -> Checkout.builder("rtos.elf").resetOnLockup();
      default -> ChipTrafficTest.program(seed);
    };
  }

  private static void runTo(Sec2410 chip, long cycle) {
    if (chip.result().isEmpty() && chip.cycles() < cycle) {
      chip.run(Duration.ofNanos((cycle - chip.cycles()) * 1000 / 60 + 1));
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, MIXES);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void itEndsTheSameRunFreelyCutOrMovedToAChipWithOtherFaults(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Sec2410Builder builder = builder(seed).seed(seed);
    try (Sec2410 free = builder.build();
        Sec2410 cut = builder.build();
        Sec2410 other = builder.build()) {
      if (seed % 3 == 0) {
        free.runUntil(Until.symbol("smartcard_transmit"));
      }
      long end = free.cycles() + CYCLES;
      injectSome(free, random);
      cut.restore(free.snapshot());
      runTo(free, end);
      Path file = folder.resolve("midway.snap");
      while (cut.result().isEmpty() && cut.cycles() < end) {
        runTo(cut, Math.min(end, cut.cycles() + random.nextInt(1, 200)));
        if (random.nextInt(200) == 0) {
          cut.snapshot().save(file);
          injectSome(other, random);
          runTo(other, other.cycles() + 3000);
          other.restore(Snapshot.read(file));
          runTo(other, Math.min(end, other.cycles() + 5000));
          cut.restore(other.snapshot());
        }
      }
      assertThat(cut.snapshot().differences(free.snapshot())).as("%s", free.faults()).isEmpty();
    }
  }
}
