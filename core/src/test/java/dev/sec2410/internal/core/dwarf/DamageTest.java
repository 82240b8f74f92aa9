package dev.sec2410.internal.core.dwarf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.coverage.ImageCoverage;
import dev.sec2410.internal.core.coverage.Tracefile;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Images;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** No debug information makes the reader throw, hang or fill the heap. */
class DamageTest {
  private static final int ROUNDS =
      Integer.getInteger("dwarf.mutants", 150 * Integer.getInteger("mutants.scale", 1));
  private static final Path IMAGE =
      Path.of(
          System.getProperty("project.root"),
          System.getProperty("dwarf.image", "firmware/images/crash.elf"));
  private static final int[] EDGES = {0, 1, 0x7F, 0x80, 0xFFFF, 0x7FFF_FFFF, 0x8000_0000, -1};

  /** A unit of DWARF 4 with no attributes, and a function with an origin and a list of ranges. */
  private static final String ABBREVIATIONS = "01 11 01 0000  02 2E 00 3113 5517 0000  00";

  /** Sections in hexadecimal. Those that start with a z have a compression header. */
  private record Hex(Map<String, String> sections) implements Program {
    @Override
    public String name() {
      return "fw.elf";
    }

    @Override
    public Optional<Section> section(String name) {
      return Optional.ofNullable(sections.get(name))
          .map(
              text ->
                  new Section(
                      ByteBuffer.wrap(
                          HexFormat.of().parseHex(text.replace(" ", "").replace("z", ""))),
                      text.startsWith("z")));
    }

    @Override
    public boolean isCode(long start, long end) {
      return end < 0x1000;
    }

    @Override
    public boolean hasFunctionAtZero(String name) {
      return false;
    }

    @Override
    public boolean endsCodeFromZero(long end) {
      return false;
    }
  }

  private static String unit(String entries) {
    String body = ("0400 00000000 04 01" + entries).replace(" ", "");
    return HexFormat.of().toHexDigits(Integer.reverseBytes(body.length() / 2)) + body;
  }

  private static DebugInfo read(String info, String ranges) {
    return new DebugInfo(
        new Hex(
            Map.of(".debug_abbrev", ABBREVIATIONS, ".debug_info", info, ".debug_ranges", ranges)),
        8 << 20);
  }

  @Test
  void aDamagedUnitIsNamedAndTheNextOneIsRead() {
    DebugInfo info =
        read(unit("07") + unit("02 0B000000 00000000"), "00010000 10010000 00000000 00000000");
    assertThat(info.damage()).hasValue("fw.elf: .debug_info at 0xD: abbreviation 7 is not defined");
    assertThat(info.scopeAt(0x10F)).isPresent();
    assertThat(info.scopeAt(0x110)).isEmpty();
  }

  @Test
  void aFunctionThatIsItsOwnOriginHasNoName() {
    DebugInfo info = read(unit("02 0C000000 00000000"), "00010000 10010000 00000000 00000000");
    assertThat(info.scopeAt(0x100).orElseThrow().function.name()).isEmpty();
  }

  @Test
  void partsThatAreSharedTooOftenUseUpTheirRation() {
    String ranges = "00010000 10010000".repeat(10_000) + "00000000 00000000";
    assertThat(read(unit("02 0B000000 00000000".repeat(10_000)), ranges).damage())
        .hasValue(
            "fw.elf: .debug_ranges: reading it takes more than the 8 MiB that are left for it");
  }

  @Test
  void endlessNestingIsRefused() {
    assertThat(read(unit("01".repeat(2000)), "").damage().orElseThrow()).contains("nested");
  }

  @Test
  void aCompressedSectionMustBeZlibOfASaneSize() {
    assertThat(read("z 01000000 FFFFFF7F 01000000", "").damage())
        .hasValue("fw.elf: .debug_info: it is too large to unpack");
    assertThat(read("z 01000000 10000000 01000000 789C030000000001", "").damage().orElseThrow())
        .endsWith("it does not unpack to the size that it states");
    assertThat(read("z 02000000 10000000 01000000", "").damage().orElseThrow())
        .contains("-gz=zlib");
  }

  @Test
  void mutantsOfAnImageAreReadOrToldOf() throws IOException {
    byte[] original = Files.readAllBytes(IMAGE);
    Random random = new Random(Long.getLong("mutants.seed", 2410));
    int damaged = 0;
    for (int round = 0; round < ROUNDS; round++) {
      ByteBuffer mutant = ByteBuffer.wrap(original.clone()).order(ByteOrder.LITTLE_ENDIAN);
      for (int edits = 1 + random.nextInt(12); edits > 0; edits--) {
        int at = random.nextInt(original.length - 3);
        if (random.nextBoolean()) {
          mutant.put(at, (byte) random.nextInt());
        } else {
          mutant.putInt(at, EDGES[random.nextInt(EDGES.length)]);
        }
      }
      damaged += isDamaged(mutant.array()) ? 1 : 0;
    }
    assertThat(damaged).isBetween(ROUNDS / 10, ROUNDS - 1);
  }

  private static boolean isDamaged(byte[] content) {
    Image image;
    try {
      image = Images.parse("fw", content);
    } catch (ImageException refusal) {
      return false;
    }
    DebugInfo info = image.debug().info().orElseThrow();
    assertThat(image.debug().info()).containsSame(info);
    for (int address = 0; address < 0x600; address += 6) {
      info.lineAt(address).ifPresent(line -> assertThat(line.toString()).hasLineCount(1));
    }
    ImageCoverage.of(image)
        .map(coverage -> new Tracefile(coverage.counts(), path -> true).text())
        .ifPresent(text -> assertThat(text).doesNotContain("DA:0,0\n", "DA:-", "\r"));
    info.damage().ifPresent(text -> assertThat(text).startsWith("fw: .debug_").hasLineCount(1));
    return info.damage().isPresent();
  }
}
