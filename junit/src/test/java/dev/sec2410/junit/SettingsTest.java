package dev.sec2410.junit;

import static dev.sec2410.Until.console;
import static dev.sec2410.Until.resets;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sec2410.Board;
import dev.sec2410.Engine;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Transcript;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How an annotation and its {@link BeforeChip} methods set a chip up. */
class SettingsTest {
  private static int revision(Sec2410 chip) {
    return chip.read("GPIO.DEV_REV");
  }

  @Retention(RetentionPolicy.RUNTIME)
  @WithChip(set = "chip.revision=3")
  @interface ThirdRevision {}

  @WithChip(set = "chip.revision=1", firmware = Kit.HELLO)
  abstract static class Base {}

  static class Nearest extends Base {
    @Test
    void inherited(Sec2410 chip) {
      assertThat(revision(chip)).isEqualTo(1);
    }

    @Test
    @WithChip(set = "chip.revision = 2")
    void theMethodsReplacesItWhole(Sec2410 chip) {
      assertThat(revision(chip)).isEqualTo(2);
      assertThat(chip.run().outcome()).isEqualTo(Outcome.FAILED);
    }

    @Test
    @ThirdRevision
    void composed(Sec2410 chip) {
      assertThat(revision(chip)).isEqualTo(3);
    }

    @Nested
    class Inner {
      @Test
      void enclosing(Sec2410 chip) {
        assertThat(revision(chip)).isEqualTo(1);
      }
    }

    @Nested
    @ThirdRevision
    class InnerWithItsOwn {
      @Test
      void own(Sec2410 chip) {
        assertThat(revision(chip)).isEqualTo(3);
      }
    }
  }

  @Test
  void theNearestAnnotationCounts() {
    Kit.requirePasses(Nearest.class, 5);
  }

  @WithChip(set = "chip.revision=1")
  abstract static class AdjustedBase {
    final List<String> order = new ArrayList<>();

    @BeforeChip
    void inTheSuperclass(Sec2410Builder builder) {
      order.add("super");
      builder.set("chip.revision", "2");
    }
  }

  static class Adjusted extends AdjustedBase {
    @BeforeChip
    private void withAFolder(@TempDir Path folder, Sec2410Builder builder) throws IOException {
      order.add("own");
      builder.spi(Files.write(folder.resolve("flash.bin"), new byte[] {42}));
    }

    @BeforeEach
    void before() {
      order.add("before");
    }

    @Nested
    class Inner {
      @BeforeChip
      void innermost() {
        order.add("inner");
      }

      @Test
      void test(Sec2410 chip) {
        assertThat(order).containsExactly("super", "own", "inner", "before");
        assertThat(revision(chip)).isEqualTo(2);
        assertThat(chip.spiImage()[0]).isEqualTo((byte) 42);
      }
    }
  }

  @Test
  void codeAdjustsTheBuilderFromTheOutsideIn() {
    Kit.requirePasses(Adjusted.class, 1);
  }

  @Nested
  class EachElement {
    @Test
    @WithChip(symbols = Kit.IMAGES + "hello-ram.elf")
    void symbols(Sec2410 chip) {
      assertThat(chip.addressOf("main")).isBetween(0x2_0000, 0x5_FFFF);
      assertThat(chip.read32(0x2_0000)).isZero();
    }

    @Test
    @WithChip(rom = Kit.HELLO, spi = "bare.bin", otp = "/bare.bin")
    void images(Sec2410 chip) {
      assertThat(chip.spiImage()).startsWith(0x00, 0x10, 0x00, 0x20);
      assertThat(chip.otpImage()).startsWith(0x00, 0x10, 0x00, 0x20);
      chip.runUntil(console("Hello"));
    }

    @Test
    @WithChip(sd1 = "bare.bin", sd2 = "/bare.bin")
    void sdCards(Sec2410 chip) {
      assertThat(chip.sdSlot(1).read(0, 1)).startsWith(0x00, 0x10, 0x00, 0x20);
      assertThat(chip.sdSlot(2).isOccupied()).isTrue();
    }

    @Test
    @WithChip(firmware = {Kit.HELLO, "bare.bin@0x60000100", "bare.bin@131072"})
    void rawImages(Sec2410 chip) {
      assertThat(chip.read32(0x6000_0100)).isEqualTo(0x2000_1000);
      assertThat(chip.read32(0x2_0000)).isEqualTo(0x2000_1000);
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "smartcard.elf", card = "cards/small.yaml")
    void cardFile(Sec2410 chip) {
      chip.runUntil(console("ATR ok"));
      assertThat(chip.cardSlot().transcript().entries(Transcript.Kind.ATR))
          .extracting(Transcript.Entry::hex)
          .containsOnly("3B 02 14 50");
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "smartcard.elf", card = "t1")
    void t1Card(Sec2410 chip) {
      chip.runUntil(console("T=1"));
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "smartcard.elf", card = "mute")
    void muteCard(Sec2410 chip) {
      chip.runUntil(console("MUTE"));
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "memorycard.elf", card = "sle4442")
    void memoryCard(Sec2410 chip) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
    }

    @Test
    @WithChip(firmware = Kit.HELLO, semihostingArgs = "app -v")
    void semihostingArgs(Sec2410 chip) {
      int semihost = 0x2_0000;
      int block = 0x6_4000;
      int text = block + 8;
      chip.write32(semihost, 0x4770_BEAB); // bkpt 0xAB; bx lr
      chip.write32(block, text);
      chip.write32(block + 4, 64);
      chip.call(semihost, 0x15, block); // SYS_GET_CMDLINE
      assertThat(chip.readBytes(text, 6)).asString().isEqualTo("app -v");
    }

    @Test
    @WithChip(firmware = Kit.CHECKSUM, limitMillis = 2)
    void limit(Sec2410 chip) {
      assertThat(chip.run().message()).startsWith("The firmware did not end within 2.000 ms");
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "crash.elf", strict = true)
    void strict(Sec2410 chip) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.FAILED);
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "crash.elf", strict = true, allow = "clock-off")
    void allow(Sec2410 chip) {
      assertThat(chip.run().outcome()).isEqualTo(Outcome.CRASHED);
    }

    @Test
    @WithChip(firmware = Kit.IMAGES + "crash.elf", resetOnLockup = true)
    void resetOnLockup(Sec2410 chip) {
      int hardFaultVector = 0xC;
      chip.write32(hardFaultVector, 0);
      chip.runUntil(resets(1));
      assertThat(chip.result()).isEmpty();
    }

    @Test
    @WithChip(firmware = Kit.HELLO, terminal = "57600")
    void terminal(Sec2410 chip) {
      chip.run();
      assertThat(chip.console()).isNotEmpty().doesNotContain("Hello");
    }

    @Test
    @WithChip(engine = Engine.JVM)
    void jvmEngine(Sec2410 chip) {
      assertThat(chip.engine()).isEqualTo(Engine.JVM);
    }

    @Test
    @WithChip(engine = Engine.UNICORN)
    void unicornEngine(Sec2410 chip) {
      assertThat(chip.engine()).isEqualTo(Engine.UNICORN);
    }

    @Test
    @WithChip
    void defaultEngine(Sec2410 chip) {
      assertThat(chip.engine()).hasToString(System.getProperty("sec2410.engine", "unicorn"));
    }

    @Test
    @WithChip(set = "ram.random=true", seed = 7)
    void seed(Sec2410 chip) {
      try (Sec2410 same = Sec2410.builder().set("ram.random", "true").seed(7).build()) {
        assertThat(chip.readBytes(0x6_0000, 16)).isEqualTo(same.readBytes(0x6_0000, 16));
      }
    }
  }

  @Test
  void filesAreReadFromAJar(@TempDir Path folder) throws IOException {
    Path jar = folder.resolve("my images.jar");
    try (FileSystem inside = FileSystems.newFileSystem(jar, Map.of("create", true))) {
      Files.copy(Path.of(Kit.HELLO), inside.getPath("a b.elf"));
      Files.writeString(inside.getPath("card.yaml"), "atr: 3B 00");
      Files.writeString(inside.getPath("bad.yaml"), "art: 3B 00");
    }
    Sec2410Builder builder = Sec2410.builder();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      Inputs inputs = new Inputs(loader);
      inputs.read("a b.elf", builder::firmware);
      inputs.read("card.yaml", builder::card);
      assertThatThrownBy(() -> inputs.read("bad.yaml", builder::card))
          .hasMessageContaining("bad.yaml:1:1");
    }
    try (Sec2410 chip = builder.build()) {
      chip.runUntil(console("Hello"));
      assertThat(chip.cardSlot().isOccupied()).isTrue();
    }
  }

  static class OddlyNamed {
    @WithChip(firmware = "a é#1%20+=,;/v@2", spi = "@boot.bin", card = "a é#1%20+=,;/c.yaml")
    void anImageWhoseNameEndsLikeAnAddress() {}

    @WithChip(firmware = "@boot.bin@0x60000")
    void aRawImage() {}
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aResourcesNameMayHaveAnyMarks(boolean packed, @TempDir Path folder) throws Exception {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "Java can name an accent");
    Path root = folder.resolve("class path @é#%");
    try (FileSystem jar = packed ? FileSystems.newFileSystem(root, Map.of("create", true)) : null) {
      Path inner =
          Files.createDirectories((packed ? jar.getPath("") : root).resolve("a é#1%20+=,;"));
      Files.copy(Path.of(Kit.HELLO), inner.resolve("v@2"));
      Files.writeString(inner.resolve("c.yaml"), "atr: 3B 00");
      Files.write(inner.resolveSibling("@boot.bin"), new byte[] {1, 2});
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()});
        Sec2410 named = chipOf("anImageWhoseNameEndsLikeAnAddress", loader);
        Sec2410 raw = chipOf("aRawImage", loader)) {
      named.runUntil(console("Hello"));
      assertThat(named.cardSlot().isOccupied()).isTrue();
      assertThat(named.spiImage()).startsWith(1, 2);
      assertThat(raw.readBytes(0x6_0000, 2)).containsExactly(1, 2);
    }
  }

  private static Sec2410 chipOf(String method, ClassLoader loader) throws NoSuchMethodException {
    WithChip settings = OddlyNamed.class.getDeclaredMethod(method).getAnnotation(WithChip.class);
    return ChipSettings.builder(settings, new Inputs(loader)).build();
  }

  @Test
  void theWorkingDirectoryComesBeforeTheClassPath(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("pom.xml"), "");
    List<Path> found = new ArrayList<>();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      new Inputs(loader).read("pom.xml", found::add);
    }
    assertThat(found).containsExactly(Path.of("pom.xml"));
  }

  static class Mistaken {
    @Test
    @WithChip(firmware = "build/none.elf")
    void missing() {}

    @Test
    @WithChip(firmware = "pom.xml")
    void noImage() {}

    @Test
    @WithChip(card = "t2")
    void card() {}

    @Test
    @WithChip(board = Board.BARE_M3, card = "t0")
    void noSlot() {}

    @Test
    @WithChip(set = "spi.mhz")
    void noValue() {}

    @Test
    @WithChip(set = "spi.mzh=30")
    void parameter() {}

    @Test
    @WithChip(limitMillis = -1)
    void limit() {}

    @Test
    @WithChip(engine = {Engine.UNICORN, Engine.JVM})
    void engines() {}
  }

  @Test
  void aMistakeNamesItsElementAndItsCause() {
    Map<String, Throwable> failures = Kit.failures(Kit.run(Mistaken.class));

    assertThat(failures.get("missing"))
        .hasMessage(
            "@WithChip(firmware = \"build/none.elf\"): there is no %s, and no build/none.elf on the"
                + " class path",
            Path.of("build/none.elf").toAbsolutePath());
    assertThat(failures.get("noImage")).hasMessageContainingAll("firmware = \"pom.xml\"", "ELF");
    assertThat(failures.get("card")).hasMessageContainingAll("card = \"t2\"", "t0, t1, sle4442");
    assertThat(failures.get("noSlot")).hasMessageContainingAll("card = \"t0\"", "bare-m3");
    assertThat(failures.get("noValue")).hasMessageContainingAll("\"spi.mhz\"", "NAME=VALUE");
    assertThat(failures.get("parameter")).hasMessageContainingAll("spi.mzh=30", "spi.mhz");
    assertThat(failures.get("limit")).hasMessageContainingAll("limitMillis = -1", "negative");
    assertThat(failures.get("engines")).hasMessageContainingAll("[unicorn, jvm]", "one engine");
  }
}
