package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Fault;
import dev.sec2410.InjectedFault;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class FaultCommandTest {
  private static final Path HELLO = Checkout.image("hello.elf");

  private static List<String> names() {
    return Command.sec2410("faults")
        .expect(0)
        .out()
        .lines()
        .filter(line -> line.matches("[a-z]+\\.[a-z-]+"))
        .toList();
  }

  @Test
  void theListingGivesParametersAndTriggers() {
    assertThat(Command.sec2410("faults", "chip.bus-wait").expect(0).out())
        .startsWith("chip.bus-wait\n")
        .containsPattern("cycles=N +The wait states that it adds \\(required\\)")
        .contains("(data by default)", "reaches=ADDRESS", "card.apdu=N", "probability=0..1")
        .doesNotContain("core.skip");
    assertThat(Command.sec2410("faults", "core").out()).contains("core.skip", "core.memory-flip");
    assertThat(Command.sec2410("faults", "card.partiy").refusal())
        .contains("did you mean card.parity?");
  }

  @Test
  void javaHasAFactoryForEachFaultAndTheManualNamesEach() throws IOException {
    StringBuilder factories = new StringBuilder();
    for (String family :
        List.of("Card", "Sd", "Usb", "Uart", "Flash", "Otp", "Aes", "Gpio", "Chip", "Core")) {
      factories.append(
          Files.readString(
              Checkout.ROOT.resolve("soc/src/main/java/dev/sec2410/" + family + "Faults.java")));
    }
    assertThat(names())
        .hasSizeGreaterThan(40)
        .allSatisfy(name -> assertThat(factories).contains("\"" + name));
    assertThat(Files.readString(Checkout.ROOT.resolve("docs/faults.md")))
        .contains(names().stream().map(name -> "`" + name + "`").toList());
  }

  /** A fault that the board did not offer would be refused for that, before any parameter. */
  @Test
  void theChipHasEveryFaultOfTheCatalogue() {
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      for (String name : names()) {
        StringBuilder text = new StringBuilder(name + " at=1s");
        Pattern.compile("(?m)^    ([a-z-]+)=(\\S+) .*\\(required\\)$")
            .matcher(Command.sec2410("faults", name).out())
            .results()
            .forEach(
                row ->
                    text.append(" " + row.group(1) + "=" + anyValue(row.group(1), row.group(2))));
        InjectedFault fault = chip.inject(Fault.parse(text.toString()));
        assertThat(fault.toString()).endsWith("it is due at 1.000 s.");
        fault.cancel();
      }
    }
  }

  private static String anyValue(String parameter, String form) {
    return switch (form) {
      case "NAME" -> Map.of("pin", "GPIO3", "register", "UART.LSR").getOrDefault(parameter, "1");
      case "ADDRESS" -> "0x60000";
      case "TIME" -> "1ms";
      case "N" -> "1";
      default -> form.split("\\.\\.|\\|", -1)[0];
    };
  }

  @Test
  void anInjectedParityErrorIsNotPutDownToTheDivisors() {
    Path image = Checkout.ROOT.resolve("examples/card-parity/sdk.elf");
    assertThat(
            Command.sec2410(
                    "run",
                    image,
                    "--card",
                    "t0",
                    "--strict",
                    "--fault",
                    "card.parity character=13 times=2")
                .expect(0)
                .err())
        .contains("card-parity-error", "An injected fault has struck its line.")
        .doesNotContain("SC.DLL");
  }

  @Test
  void aRunTakesFaultsAndFailsIfOneNeverFires() {
    assertThat(
            Command.sec2410(
                    "run", HELLO, "--fault", "chip.bus-error address=UART.THR write=UART.THR nth=4")
                .expect(126)
                .err())
        .contains("write to UART.THR", "which an injected fault refuses");
    Command missed =
        Command.sec2410("run", HELLO, "--fault", "core.skip reaches=main nth=2").expect(1);
    assertThat(missed.err())
        .contains("never fired: it waits for the 2nd arrival at main, and there was only 1.");
    Command.sec2410("run", HELLO, "--fault", "core.skip reaches=main nth=2 optional=true")
        .expect(0);
    assertThat(Command.sec2410("run", HELLO, "--fault", "core.skip reaches=mian").refusal())
        .contains("--fault: ", "did you mean main");
  }
}
