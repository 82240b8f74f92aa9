package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("interop")
class ImagesInteropTest {
  private static final String SOURCE =
      """
      int counter = 7;
      char zeroed[300];
      static int twice(int x) { return 2 * x; }
      void Default_Handler(void) { for (;;) {} }
      void Bus_Handler(void) __attribute__((weak, alias("Default_Handler")));
      int main(void) { return twice(counter) + zeroed[counter]; }
      __attribute__((section(".vectors"))) void *const vectors[] = {(void *)0x20002000, main};
      __asm__(".text; .global bare; bare: nop; nop; bx lr; .align 2");
      """;
  private static final String SCRIPT =
      """
      ENTRY(main)
      SECTIONS {
        .text ORIGIN : { _stext = .; *(.vectors) *(.text*) . = ALIGN(4); _etext = .; }
        .data 0x20000000 : AT(_etext) { _sdata = .; *(.data*) }
        .bss : { *(.bss*) heap = .; . += 64; HIDDEN(guard = .); . += 64; }
        stack_top = 0x20002000;
      }
      """;

  @TempDir Path folder;

  private String run(String command) throws Exception {
    return Programs.run(folder, command.split(" "));
  }

  private Image read(String file) {
    return Images.read(folder.resolve(file));
  }

  private Image link(int origin, String options) throws Exception {
    Files.writeString(folder.resolve("fw.c"), SOURCE);
    Files.writeString(
        folder.resolve("fw.ld"), SCRIPT.replace("ORIGIN", Integer.toUnsignedString(origin)));
    run("arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -g -nostdlib -T fw.ld fw.c -o fw.elf" + options);
    return read("fw.elf");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 0x400, 0x1FFF0, 0x20100, 0x0800_0000, 0x9000_0000})
  void everyFormatHoldsWhatObjcopyExtracts(int origin) throws Exception {
    link(origin, "");
    run("arm-none-eabi-objcopy -O binary fw.elf fw.bin");
    run("arm-none-eabi-objcopy -O ihex fw.elf fw.hex");
    run("arm-none-eabi-objcopy -O srec fw.elf fw.srec");
    run("arm-none-eabi-objcopy --strip-all fw.elf stripped.elf");
    Segment expected = new Segment(origin, Files.readAllBytes(folder.resolve("fw.bin")));

    for (String file : List.of("fw.elf", "fw.hex", "fw.srec", "stripped.elf")) {
      assertThat(read(file).segments()).as(file).containsExactly(expected);
      assertThat(read(file).symbols().isEmpty()).as(file).isEqualTo(!file.equals("fw.elf"));
    }
  }

  @Test
  void headersThatTheLinkerPutsAtAddressZeroAreNotLoaded() throws Exception {
    link(0, "");
    run("arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -nostdlib -e main -Ttext=0x400 fw.c -o low.elf");

    assertThat(run("arm-none-eabi-readelf -lW low.elf"))
        .containsPattern("LOAD +0x000000 0x00000000 0x00000000");
    assertThat(read("low.elf").segments().get(0).address()).isEqualTo(0x400);
  }

  @Test
  void symbolsAgreeWithNm() throws Exception {
    Symbols symbols = link(0x400, "").symbols();
    List<String> lines = run("arm-none-eabi-nm -S fw.elf").lines().toList();

    assertThat(lines).hasSizeGreaterThan(10);
    for (String line : lines) {
      String[] fields = line.split(" ");
      Symbol symbol = symbols.require(fields[fields.length - 1]);
      assertThat(symbol.address()).as(line).isEqualTo(Integer.parseUnsignedInt(fields[0], 16));
      assertThat(symbol.size())
          .as(line)
          .isEqualTo(fields.length == 4 ? Integer.parseInt(fields[1], 16) : 0);
    }
    Map.of(
            "Bus_Handler",
            "Default_Handler",
            "bare",
            "bare+0x2",
            "_stext",
            "vectors",
            "_sdata",
            "counter",
            "heap",
            "0x",
            "guard",
            "0x",
            "_etext",
            "0x",
            "stack_top",
            "0x")
        .forEach(
            (name, text) ->
                assertThat(symbols.describe(symbols.require(name).address() + 2))
                    .as(name)
                    .startsWith(text));
  }

  @ParameterizedTest
  @CsvSource({"-c, a relocatable", "-mbig-endian, a big-endian", "-shared -fPIC, a shared object"})
  void otherOutputsOfTheToolchainAreRefused(String options, String kind) throws Exception {
    Files.writeString(folder.resolve("fw.c"), SOURCE);
    run("arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -nostdlib -e main fw.c -o out " + options);

    assertRefused(() -> read("out"), folder.resolve("out") + ": is " + kind);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-motorola",
        "-motorola -execution-start-address=0x101",
        "-motorola -address-length=4 -output_block_size=250",
        "-motorola -output_block_size=1",
        "-intel",
        "-intel -address-length=3 -execution-start-address=0x101",
        "-intel -output_block_size=255 -line-termination=crlf"
      })
  void readsWhatSrecCatWrites(String format) throws Exception {
    byte[] data = new byte[70_000];
    new Random(1).nextBytes(data);
    Files.write(folder.resolve("data.bin"), data);
    run("srec_cat data.bin -binary -offset 0xFFF3 data.bin -binary -crop 0 5 -o out " + format);

    assertThat(read("out").segments())
        .containsExactly(new Segment(0, Arrays.copyOf(data, 5)), new Segment(0xFFF3, data));
  }

  @Test
  void aPipeIsRefusedWithoutWaitingForAWriter() throws Exception {
    run("mkfifo pipe");
    assertRefused(() -> read("pipe"), folder.resolve("pipe") + ": is a device, pipe or socket");
  }
}
