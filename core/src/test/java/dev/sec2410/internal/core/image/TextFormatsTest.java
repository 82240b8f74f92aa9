package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.Samples.assertRefused;
import static dev.sec2410.internal.core.image.Samples.parseText;
import static dev.sec2410.internal.core.image.Samples.segment;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormatsTest {
  private static final Segment HEX_DATA =
      segment(
          0x100,
          "214601360121470136007EFE09D21901"
              + "2146017E17C20001FF5F160021480119"
              + "194E79234623965778239EDA3F01B2CA"
              + "3F0156702B5E712B722B732146013421");
  private static final Segment S_RECORD_DATA = new Segment(0, "Hello, World\n".getBytes(US_ASCII));

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void publishedExamplesLoadHoweverTheyAreSaved(String charset) {
    Map.of(Samples.HEX, HEX_DATA, Samples.S_RECORD, S_RECORD_DATA)
        .forEach(
            (text, data) -> {
              for (String saved :
                  List.of(
                      text,
                      text.strip(),
                      "\uFEFF" + text,
                      text.replace("\n", "\r\n"),
                      text.replace("\n", "\r"),
                      text.toLowerCase(Locale.ROOT),
                      "\n \n" + text.replace("\n", " \t\n\n  "),
                      text + "\u001A",
                      text.strip() + "\u001A\u001A",
                      text + "\0".repeat(100))) {
                assertThat(Images.parse("fw", saved.getBytes(Charset.forName(charset))).segments())
                    .as(saved)
                    .containsExactly(data);
              }
            });
  }

  @Test
  void linesAreCountedAcrossTheDecodersBuffersAndAreBounded() {
    for (String start : List.of("", " ")) {
      String text = start + ":0000000000" + "\r\n".repeat(5000) + ":00000001FE";
      assertRefused(() -> parseText(text), "fw: line 5001: bad checksum");
    }
    assertRefused(
        () -> parseText("/" + ":0000000000".repeat(400)),
        "fw: line 2: it has more than 4,096 characters; each record needs a line of its own");
  }

  @Test
  void aSegmentOffsetWrapsAndALinearOneCarries() {
    assertThat(
            parseText(":020000021200EA/:02FFFF00AABB9B/:0400000300003800C1/:00000001FF").segments())
        .containsExactly(segment(0x12000, "BB"), segment(0x21FFF, "AA"));
    assertThat(
            parseText(
                    ":020000021200EA/:0200000480007A/:02FFFF00AABB9B/:04000005000000CD2A/:00000001FF")
                .segments())
        .containsExactly(segment(0x8000_FFFF, "AABB"));
  }

  @Test
  void recordsComeInAnyOrderAndMayRepeat() {
    assertThat(
            parseText(
                    ":01000200CC31/:02000000AABB99/:02000100BBCC76/:01000200CC31/:0000000000/:00000001FF")
                .segments())
        .containsExactly(segment(0, "AABBCC"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S9030000FC",
        "S804000000FB",
        "S70500000000FA",
        "S5030003F9",
        "S604000003F8",
        "S9030000FC/S5030003F9"
      })
  void addressWidthsMixAndAnyEndOrCountClosesTheFile(String end) {
    assertThat(parseText("S30680000000CCAD/S205010000BB3E/S1040010AA41/" + end).segments())
        .containsExactly(segment(0x10, "AA"), segment(0x10000, "BB"), segment(0x8000_0000, "CC"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          /:01000000AA56/:00000001FF | line 2: bad checksum: the record ends in 56, but its bytes call for 55
          :01O00000AA55/:00000001FF | line 1: 'O' in column 4 is not a hexadecimal digit
          :02000000AA54/:00000001FF | line 1: wrong length: the record has 12 digits, but its length byte calls for 14
          :01000000AA5500/:00000001FF | line 1: wrong length
          :010 | line 1: the record is truncated
          :01000000AA55// | line 1: the file is truncated
          :00000001FF/:01000000AA55 | line 2: data after the end record of line 1
          :00000006FA | line 1: unknown record type 06
          :0100000400FB | line 1: wrong length: a record of type 04 holds 2 bytes, not 1
          :00000001FF | has nothing to load
          Release 2/:01000000AA55/:00000001FF | line 1: an Intel HEX record starts with ':', not 'R'
          :01000100CC32/:02000000AABB99/:00000001FF | line 2: overlaps line 1 at 0x00000001, with different bytes
          :02000004FFFFFC/:02FFFF00AABB9B | line 2: the data at 0xFFFFFFFF (2 bytes) runs past
          S1040010AA42/S9030000FC | line 1: bad checksum: the record ends in 42, but its bytes call for 41
          S1040010AG41/S9030000FC | line 1: 'G' in column 10 is not
          S1050010AA40/S9030000FC | line 1: wrong length
          S3030000FC | line 1: wrong length: an S3 record
          S9040010AA41 | line 1: wrong length: an S9 record
          S4030000FC | line 1: unknown record type '4'
          S1040010AA41/S | line 2: the record is truncated
          S1040010AA41/:00000001FF | line 2: an S-record starts with 'S', not ':'
          S1040010AA41/S5030002FA | line 2: wrong count: the record says 2 data records, but the file has 1
          S1040010AA41 | line 1: the file is truncated
          S1040010AA41/S5030001FB/S205010000BB3E | line 3: the file is truncated
          S9030000FC/S1040010AA41 | line 2: data after the end record of line 1
          S307FFFFFFFFAABB97 | line 1: the data at 0xFFFFFFFF (2 bytes) runs past
          """)
  void errorsNameTheLineAndTheCause(String text, String problem) {
    assertRefused(() -> parseText(text), "fw: " + problem);
  }
}
