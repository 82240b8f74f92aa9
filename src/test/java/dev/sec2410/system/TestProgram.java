package dev.sec2410.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Builds the C files of src/test/program for the chip. */
final class TestProgram {
  static final Path SOURCES = Checkout.ROOT.resolve("src/test/program");

  private TestProgram() {}

  /** The program that passes, built by {@code gcc} or {@code clang} with the options after it. */
  static Path build(Path folder, String compiler) throws IOException, InterruptedException {
    return build(folder, compiler, List.of("start.c", "main.c", "parts.c"));
  }

  static Path build(Path folder, String compiler, List<String> files)
      throws IOException, InterruptedException {
    Path image = Files.createTempFile(folder, "program", ".elf");
    String command =
        compiler
                .replaceFirst("^gcc", "arm-none-eabi-gcc -g")
                .replaceFirst("^clang", "clang --target=thumbv7m-none-eabi -g")
            + " -mcpu=cortex-m3 -mthumb -nostdlib -ffreestanding -ffunction-sections"
            + " -Wl,--gc-sections,--nmagic";
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(List.of("-T", SOURCES.resolve("link.ld"), "-o", image));
    files.forEach(file -> words.add(SOURCES.resolve(file)));
    Command.outside(folder, words.toArray()).expect(0);
    return image;
  }

  /** Such as {@code main.c:12}, for the first line that has a text. */
  static String lineOf(String file, String text) throws IOException {
    List<String> lines = Files.readAllLines(SOURCES.resolve(file));
    String line = lines.stream().filter(each -> each.contains(text)).findFirst().orElseThrow();
    return file + ":" + (lines.indexOf(line) + 1);
  }
}
