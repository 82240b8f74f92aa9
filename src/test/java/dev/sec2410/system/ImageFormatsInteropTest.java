package dev.sec2410.system;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The same firmware in each format, as objcopy writes it, runs to the same cycle. */
@Tag("interop")
class ImageFormatsInteropTest {
  @TempDir private Path folder;

  private String report(Object... image) throws IOException {
    Path report = folder.resolve("report.json");
    Object[] arguments =
        Stream.concat(Stream.of("run", "--report", report), Stream.of(image)).toArray();
    assertThat(Command.sec2410(arguments).expect(0).out()).isEqualTo("Hello from the SEC2410!\n");
    return Files.readString(report);
  }

  private Path made(String name, String command) throws Exception {
    Command.outside(folder, "sh", "-c", command).expect(0);
    return folder.resolve(name);
  }

  @Test
  void aStrippedFileRunsTheSameAndSaysThatItHasNoSymbols() throws Exception {
    String expected = report(Checkout.image("hello.elf"));
    for (String strip :
        List.of("arm-none-eabi-strip", "llvm-strip", "llvm-strip --strip-sections")) {
      Files.copy(Checkout.image("hello.elf"), folder.resolve("app.hex"), REPLACE_EXISTING);
      Path image = made("app.hex", strip + " app.hex");
      assertThat(report(image)).isEqualTo(expected);
      assertThat(Command.sec2410("run", image, "--until", "main").refusal()).contains("stripped");
    }
  }

  /** This one has no variables to clear. */
  @Test
  void stripHasNoComplaintAboutTheSdksLayout() throws Exception {
    Path image = Checkout.ROOT.resolve("examples/pin-timing/pin.elf");
    assertThat(Command.outside(folder, "arm-none-eabi-strip", "-o", "out", image).expect(0).err())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "gzip -c app > out, gzip",
    "arm-none-eabi-ar rc out app, library of object files",
    "arm-none-eabi-objcopy --only-keep-debug app out, has no code",
    "clang --target=thumbv7m-none-eabi -flto -c -x c /dev/null -o out, LLVM bitcode"
  })
  void whatElseTheToolsMakeIsNamed(String command, String cause) throws Exception {
    Files.copy(Checkout.image("hello.elf"), folder.resolve("app"));
    assertThat(Command.sec2410("run", "--rom", made("out", command)).refusal()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({"hello.elf, 0, --rom", "hello-ram.elf, 0x20000,", "hello-spi.elf, 0x60000000, --spi"})
  void everyFormatRunsAsTheElfDoes(String name, String address, String option) throws Exception {
    String expected = report(Checkout.image(name));
    for (String format : List.of("ihex", "srec", "binary")) {
      Path image = folder.resolve(format);
      Command.outside(folder, "arm-none-eabi-objcopy", "-O", format, Checkout.image(name), image)
          .expect(0);
      assertThat(report(format.equals("binary") ? image + "@" + address : image))
          .isEqualTo(expected);
      if (option != null) {
        assertThat(report(option, image)).isEqualTo(expected);
      }
    }
  }
}
