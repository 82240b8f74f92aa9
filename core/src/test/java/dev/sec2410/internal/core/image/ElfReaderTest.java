package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.Samples.assertRefused;
import static dev.sec2410.internal.core.image.Samples.bytesOf;
import static dev.sec2410.internal.core.image.Samples.segment;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElfReaderTest {
  private static ElfBuilder program() {
    return new ElfBuilder()
        .code(0x100, bytesOf("00200020 09010000"))
        .symbol("main", 0x101, 8, ElfBuilder.GLOBAL_FUNCTION, 1);
  }

  @Test
  void loadsFileBytesAtPhysicalAddressesSortedAndMerged() {
    Image image =
        new ElfBuilder()
            .code(0x8000_0000, bytesOf("EE"))
            .data(0x2000_0000, 0x104, bytesOf("AABB"), 0x400)
            .code(0x100, bytesOf("01020304"))
            .data(0x2000_0400, 0x2000_0400, new byte[0], 0x400)
            .read("fw");

    assertThat(image.segments())
        .containsExactly(segment(0x100, "01020304 AABB"), segment(0x8000_0000, "EE"));
    assertThat(Stream.of(0xFF, 0x100, 0x105, 0x106, 0x2000_0000, 0x8000_0000).map(image::supplies))
        .containsExactly(false, true, true, false, false, true);
  }

  @Test
  void headersInTheFirstSegmentAreNotLoaded() {
    assertThat(program().headersInFirstSegment().read("fw").segments())
        .containsExactly(segment(0x100, "00200020 09010000"));
  }

  @Test
  void aFileWithoutASectionTableLoadsWithoutItsHeaders() {
    for (ElfBuilder builder : List.of(program(), program().headersInFirstSegment())) {
      byte[] file = Arrays.copyOf(builder.build(), 0x108);
      ElfBuilder.edit(file).putInt(32, 0).putInt(48, 0);

      Image image = Images.parse("fw", file);

      assertThat(image.segments()).containsExactly(segment(0x100, "00200020 09010000"));
      assertThat(image.symbols().isEmpty()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "3, ELF header",
    "51, ELF header",
    "52, program headers",
    "83, program headers",
    "263, segment 0",
    "264, section table",
    "400, section table"
  })
  void truncationNamesThePartThatIsCut(int length, String part) {
    byte[] file = Arrays.copyOf(program().build(), length);
    assertRefused(
        () -> Images.parse("fw", file),
        "fw: " + part + ": the file is truncated: it has " + length + " bytes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4  | 020101 000000000000000000 0200 3E00 | is a 64-bit ELF file for x86-64
          4  | 010201 000000000000000000 0002 0028 | is a big-endian ELF file
          4  | 010201 000000000000000000 0002 0008 | is an ELF file for MIPS
          4  | 07       | ELF header: the file is damaged
          18 | F300     | is an ELF file for RISC-V, not for 32-bit Arm
          18 | 3930     | is an ELF file for machine 12345
          16 | 0100     | is a relocatable object file; link it first
          16 | 0300     | is a shared object
          16 | 0400     | is a core dump
          16 | 0000     | is not an executable
          42 | 1000     | program headers: the file is damaged
          44 | 0000     | has nothing to load
          44 | FFFF     | ELF header: more than the limit
          52 | 04       | has nothing to load
          56 | FCFFFFFF | segment 0: the file is truncated
          64 | F9FFFFFF | segment 0: the data at 0xFFFFFFF9 (8 bytes) runs past the end of the 4 GiB
          280 | FFFF    | symbol table: the file is damaged: a name lies outside
          """)
  void foreignAndDamagedFilesAreRefusedInTheirOwnWords(int offset, String patch, String problem) {
    byte[] file = program().build();
    ElfBuilder.edit(file).put(offset, bytesOf(patch));
    assertRefused(() -> Images.parse("fw", file), "fw: " + problem);
  }

  @Test
  void aSegmentMayEndAtTheTopOfMemory() {
    assertThat(new ElfBuilder().code(0xFFFF_FFFE, bytesOf("0102")).read("fw").supplies(-1))
        .isTrue();
  }

  @Test
  void segmentsMayNotOverlapEvenIfTheyAgree() {
    assertRefused(
        () -> program().code(0x107, new byte[2]).read("fw"),
        "fw: segment 1: overlaps segment 0 at 0x00000107");
  }
}
