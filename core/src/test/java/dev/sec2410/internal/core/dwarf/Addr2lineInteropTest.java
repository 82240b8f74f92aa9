package dev.sec2410.internal.core.dwarf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.Programs;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.core.image.Symbol;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each instruction that objdump finds has the functions, paths and lines that addr2line gives. */
@Tag("interop")
class Addr2lineInteropTest {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));
  private static final Pattern INSTRUCTION = Pattern.compile("(?m)^ *([0-9a-f]+):\t[a-z]");
  private static final String GNU = "arm-none-eabi-addr2line";
  private static final String LLVM = "llvm-addr2line";

  @TempDir Path folder;

  private String run(String command, Object... more) throws Exception {
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    List.of(more).forEach(word -> words.add(word.toString()));
    return Programs.run(folder, words.toArray(String[]::new));
  }

  private Path build(String compiler) throws Exception {
    Path sources = ROOT.resolve("src/test/program");
    Path image = Files.createTempFile(folder, "program", ".elf");
    run(
        compiler
                .replaceFirst("^gcc", "arm-none-eabi-gcc -g")
                .replaceFirst("^clang", "clang --target=thumbv7m-none-eabi -g")
            + " -mcpu=cortex-m3 -mthumb -nostdlib -ffreestanding -Wl,--gc-sections,--nmagic -T",
        sources.resolve("link.ld"),
        sources.resolve("start.c"),
        sources.resolve("main.c"),
        sources.resolve("parts.c"),
        "-o",
        image);
    return image;
  }

  private Map<Integer, List<String>> theirs(String addr2line, Path image) throws Exception {
    String listing = run("arm-none-eabi-objdump -d --no-show-raw-insn", image);
    Files.write(
        folder.resolve("addresses"),
        INSTRUCTION.matcher(listing).results().map(found -> found.group(1)).toList());
    Iterator<String> lines =
        run(addr2line + " -a -f -i -e", image, "@addresses").lines().iterator();
    Map<Integer, List<String>> frames = new TreeMap<>();
    List<String> current = new ArrayList<>();
    while (lines.hasNext()) {
      String line = lines.next();
      if (line.startsWith("0x")) {
        current = new ArrayList<>();
        frames.put(Integer.decode(line), current);
      } else {
        String place = lines.next().replaceFirst(" \\(discriminator.*", "");
        // It joins a relative working folder to itself.
        place = place.replaceFirst("^(firmware/.+/)\\1", "$1");
        current.add(
            line.replaceFirst("\\..*", "")
                + " "
                + (place.matches(".*:[0?]") ? "?" : Path.of(place).normalize()));
      }
    }
    return frames;
  }

  private static List<String> ours(Image image, int address) {
    DebugInfo info = image.debug().info().orElseThrow();
    Optional<SourceLine> line = info.lineAt(address);
    Scope scope = info.scopeAt(address).orElse(null);
    if (scope == null) {
      return List.of(line.map(Addr2lineInteropTest::text).orElse("?"));
    }
    List<String> frames = new ArrayList<>();
    for (; scope != null; scope = scope.caller) {
      frames.add(
          scope.function.linkageName() + " " + line.map(Addr2lineInteropTest::text).orElse("?"));
      line = Optional.ofNullable(scope.call);
    }
    return frames;
  }

  private static String text(SourceLine line) {
    return line.path() + ":" + line.line();
  }

  /** Compares an image with what addr2line says of one whose ROM code lies higher by a shift. */
  private void compare(Path file, Map<Integer, List<String>> theirs, int shift) {
    Image image = Images.read(file);
    assertThat(theirs).hasSizeGreaterThan(150);
    theirs.forEach(
        (shifted, expected) -> {
          int address = shifted < 0x30000 ? shifted - shift : shifted;
          List<String> frames = ours(image, address);
          // Outside all functions, addr2line names the nearest symbol.
          boolean nameless = !frames.get(0).contains(" ");
          assertThat(frames)
              .as("at 0x%x", address)
              .isEqualTo(nameless ? List.of(expected.get(0).split(" ")[1]) : expected);
        });
    assertThat(image.debug().info().orElseThrow().damage()).isEmpty();
  }

  /** Discarded code misleads addr2line, so it reads a copy that is linked away from address 0. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "gcc -O0 -gdwarf-4 -ffunction-sections",
        "gcc -O0 -gdwarf-5 -ffunction-sections -gz",
        "gcc -Os -gdwarf-2 -ffunction-sections",
        "gcc -Os -gdwarf-4 -ffunction-sections -gz=zlib-gnu",
        "gcc -Os -gdwarf-5 -ffunction-sections -gno-as-loc-support",
        "gcc -O2 -gdwarf-3",
        "gcc -O2 -gdwarf-4 -flto",
        "gcc -O2 -gdwarf-5 -flto",
        "clang -O0 -gdwarf-5",
        "clang -Os -gdwarf-4 -ffunction-sections",
        "clang -O2 -gdwarf-5 -ffunction-sections -gz"
      })
  void aProgramInRomHasTheSameLines(String compiler) throws Exception {
    Path moved = build(compiler + " -Wl,--defsym=origin=0x20000");
    // That of binutils 2.40 misses the ranges that clang gives by index.
    String addr2line = compiler.matches("clang .*-gdwarf-5.*") ? LLVM : GNU;
    compare(build(compiler), theirs(addr2line, moved), 0x20000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtos-spi", "hello-ram", "smartcard", "tests/conformance-ram"})
  void aCommittedImageHasTheSameLines(String name) throws Exception {
    Path image = ROOT.resolve("firmware/images/" + name + ".elf");
    Map<Integer, List<String>> theirs = theirs(GNU, image);
    if (name.startsWith("rtos")) {
      // It lets the Thumb bit carry a function in assembly one byte into the next.
      for (String function : List.of("hold_registers", "SVC_Handler", "PendSV_Handler")) {
        Symbol symbol = Images.read(image).symbols().require(function);
        theirs.remove(symbol.address() + symbol.size());
      }
    }
    compare(image, theirs, 0);
  }

  @Test
  void aFunctionAtAddressZeroIsToldFromDiscardedOnesOfItsSize() throws Exception {
    Files.writeString(
        folder.resolve("zero.c"),
        """
        int before(int x) { return x + 1; }
        int kept(int x) { return x + 2; }
        int after(int x) { return x + 3; }
        int longer(int x) { return x * x * x + x / 7; }
        """);
    run(
        "arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -g -Os -nostdlib -ffunction-sections"
            + " -Wl,--gc-sections,-Ttext=0,-ekept zero.c -o zero.elf");
    DebugInfo info = Images.read(folder.resolve("zero.elf")).debug().info().orElseThrow();
    assertThat(info.lineAt(2).orElseThrow()).hasToString("zero.c:2");
    assertThat(info.scopes()).extracting(scope -> scope.function.name()).containsExactly("kept");
    assertThat(info.lineAt(4)).isEmpty();
  }
}
