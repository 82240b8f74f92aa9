package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.Samples.assertRefused;
import static dev.sec2410.internal.core.image.Samples.bytesOf;
import static dev.sec2410.internal.core.image.Samples.segment;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImagesTest {
  @TempDir Path folder;

  private Path save(byte[] content) throws IOException {
    return Files.write(folder.resolve("image.bin"), content);
  }

  @Test
  void theContentDecidesTheFormat() throws IOException {
    Map<String, byte[]> files =
        Map.of(
            "an ELF", new ElfBuilder().code(0x100, new byte[1]).build(),
            "an Intel HEX", Samples.HEX.getBytes(UTF_8),
            "an S-record", "S1040100AA50\nS9030000FC".getBytes(UTF_16LE));
    for (Map.Entry<String, byte[]> each : files.entrySet()) {
      Path file = save(each.getValue());
      assertThat(Images.read(file).segments().get(0).address()).isEqualTo(0x100);
      assertThat(Images.readOrRaw(file, 0, new Allowance()).segments().get(0).address())
          .isEqualTo(0x100);
      assertRefused(
          () -> Images.readRaw(file, 0, new Allowance()),
          file + ": is " + each.getKey() + " file, which has its own addresses; drop the address");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3A300020 41010000",
        "53310020 31310000",
        "FFFE3A00 30003000",
        "EFBBBF3A",
        "3A",
        "7F",
        "FFFFFFFF"
      })
  void aBinaryThatStartsLikeAnotherFormatIsRaw(String digits) throws IOException {
    Path file = save(bytesOf(digits + (digits.length() > 8 ? "70B5 FEE7" : "")));
    Segment expected = new Segment(0x40, Files.readAllBytes(file));

    assertThat(Images.readOrRaw(file, 0x40, new Allowance()).segments()).containsExactly(expected);
    assertThat(Images.readRaw(file, 0x40, new Allowance()).segments()).containsExactly(expected);
    assertRefused(
        () -> Images.read(file),
        file + ": is not an ELF, Intel HEX or S-record file; give a raw binary as FILE@ADDRESS");
  }

  @Test
  void aFileWithOneDamagedByteIsNeverRaw() {
    for (String text : List.of(Samples.HEX, Samples.S_RECORD)) {
      for (int i = 0; i < text.length(); i++) {
        for (int damage : new int[] {0, 'x', 0xFF}) {
          byte[] content = text.getBytes(UTF_8);
          content[i] = (byte) damage;
          assertThat(Format.of(content)).as("byte %d", i).isPresent();
        }
      }
    }
  }

  @Test
  void aDamagedFileIsAnErrorWhereRawIsAllowed() throws IOException {
    Path file = save(bytesOf("7F454C46 0101"));
    assertRefused(
        () -> Images.readOrRaw(file, 0, new Allowance()),
        file + ": ELF header: the file is truncated");
  }

  @Test
  void filesThatCannotBeImagesAreRefused() throws IOException {
    Path missing = folder.resolve("missing.elf");
    assertRefused(() -> Images.read(missing), missing + ": no such file");
    assertRefused(() -> Images.read(folder), folder + ": is a folder");
    Path file = save(new byte[0]);
    assertRefused(() -> Images.readRaw(file, 0, new Allowance()), file + ": is empty");
    assertRefused(() -> Images.read(file.resolve("below")), file.resolve("below") + ": ");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength((64 << 20) + 1);
    }
    assertRefused(
        () -> Images.readOrRaw(file, 0, new Allowance()),
        file + ": is too large: 67,108,865 bytes, and the limit is 64 MiB");
  }

  @Test
  void theImagesOfAChipShareTheirLimitsButARefusedOneCostsNothing() throws IOException {
    Allowance allowance = new Allowance();
    Path file = save(new byte[6 << 20]);
    Runnable add = () -> allowance.admit(() -> Images.readRaw(file, 0, allowance));
    add.run();
    add.run();
    assertRefused(
        add, file + ": loads 6,291,456 bytes, and the limit is 16 MiB for all of a chip's images");
    save(new byte[4 << 20]);
    assertThatCode(add::run).doesNotThrowAnyException();
  }

  @Test
  void aMessageStaysOneLineWhateverTheName() {
    assertRefused(() -> Images.parse("a\nb", new byte[0]), "a?b: is empty");
  }

  @Test
  void rawBytesAreCopiedAndMayNotWrap() {
    byte[] content = {1, 2};
    Image image = Images.raw("fw", -2, content);
    content[0] = 9;

    assertThat(image.segments()).containsExactly(segment(-2, "0102"));
    assertRefused(
        () -> Images.raw("fw", -1, content), "fw: the data at 0xFFFFFFFF (2 bytes) runs past");
  }
}
