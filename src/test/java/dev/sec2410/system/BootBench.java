package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Fault;
import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A chip that starts in the boot ROM, with media made of bytes. */
final class BootBench {
  static final int FLASH = 0x6000_0000;

  private final Map<String, Consumer<Sec2410Builder>> media = new TreeMap<>();
  private final Path folder;

  BootBench(Path folder) {
    this.folder = folder;
  }

  static Path example(String name) {
    return Checkout.ROOT.resolve("examples/secure-boot/" + name);
  }

  Path file(byte[] bytes) {
    try {
      return Files.write(Files.createTempFile(folder, "boot", ".img"), bytes);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  Sec2410Builder builder() {
    return lenient().strict();
  }

  /** With a flash and a host that do not dawdle. */
  Sec2410Builder lenient() {
    Sec2410Builder builder =
        Sec2410.builder()
            .set("flash.erase-us", "300")
            .set("flash.program-us", "2")
            .set("usb-host.debounce-us", "200")
            .set("usb-host.reset-us", "3000")
            .set("usb-host.recovery-us", "200");
    media.values().forEach(medium -> medium.accept(builder));
    return builder;
  }

  private BootBench replace(String name, Consumer<Sec2410Builder> medium) {
    media.put(name, medium);
    return this;
  }

  BootBench spi(Path image) {
    return replace("spi", builder -> builder.spi(image));
  }

  BootBench spi(byte[] image) {
    return spi(file(image));
  }

  BootBench sd1(SdCard card) {
    return replace("sd1", builder -> builder.sd1(card));
  }

  BootBench sd1(byte[] image) {
    return sd1(card(image));
  }

  BootBench sd2(byte[] image) {
    return replace("sd2", builder -> builder.sd2(card(image)));
  }

  SdCard card(byte[] image) {
    return SdCard.image(file(Arrays.copyOf(image, 1 << 18)));
  }

  BootBench otp(byte[] image) {
    return replace("otp", builder -> builder.otp(file(image)));
  }

  BootBench secure() {
    return otp(Forge.otp());
  }

  RunResult run(Fault... faults) {
    try (Sec2410 chip = builder().build()) {
      Stream.of(faults).forEach(chip::inject);
      return chip.run();
    }
  }

  int status(Fault... faults) {
    return statusOf(run(faults));
  }

  static int statusOf(RunResult result) {
    return result.exitStatus().orElseThrow(() -> new AssertionError(result.message()));
  }

  /** Returns why the boot has failed. */
  String failure(Fault... faults) {
    RunResult result = run(faults);
    assertThat(result.outcome()).as(result.message()).isEqualTo(Outcome.FAILED);
    assertThat(result.exitStatus()).isEmpty();
    assertThat(result.message()).startsWith("The boot failed");
    return result.message();
  }
}
