package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sec2410.HtmlReport;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.VirtualCard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Runs whose HTML reports are tested. */
final class Reports {
  /** As long as the name of the function that it replaces. */
  static final String HOSTILE_SYMBOL = "</script><b id=x";

  private Reports() {}

  static HtmlReport of(Sec2410Builder builder, Consumer<Sec2410> steps) {
    try (Sec2410 chip = builder.build()) {
      HtmlReport report = HtmlReport.start(chip, "the run");
      steps.accept(chip);
      return report;
    }
  }

  static Sec2410Builder cardReader() {
    return Sec2410.builder()
        .firmware(Checkout.ROOT.resolve("examples/card-parity/sdk.elf"))
        .card(VirtualCard::t0);
  }

  /** Of firmware that prints its input in upper case. */
  static HtmlReport printing(byte[] bytes) {
    return of(
        Checkout.builder("tests/cat.elf"),
        chip -> {
          chip.sendInput(bytes);
          chip.endInput();
          chip.run();
        });
  }

  /** The greeting firmware, with its busiest function renamed. */
  static Path withHostileSymbol(Path folder) throws IOException {
    String image = Files.readString(Checkout.image("hello.elf"), ISO_8859_1);
    return Files.writeString(
        folder.resolve("hostile.elf"),
        image.replace("uart_read_status", HOSTILE_SYMBOL),
        ISO_8859_1);
  }
}
