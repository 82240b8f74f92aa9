package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import org.junit.jupiter.api.Test;

class PlacementTest {
  private static final List<Area> AREAS =
      List.of(new Area("ROM", 0, 0x100), new Area("flash", 0xFFFF_FF00, 0x100));

  private static Image at(String name, int address, int size) {
    return Images.raw(name, address, new byte[size]);
  }

  private static void check(Image... images) {
    Placement.check(List.of(images), AREAS);
  }

  @Test
  void imagesMayTouchAndFillTheirAreas() {
    assertThatCode(() -> check(at("a", 0x80, 0x80), at("b", 0, 0x80), at("c", 0xFFFF_FF00, 0x100)))
        .doesNotThrowAnyException();
  }

  @Test
  void aMisplacedSegmentIsShownWithTheAreas() {
    assertRefused(
        () -> check(at("a", 0x100, 4)),
        "a: segment 0x00000100-0x00000103 (4 bytes) is outside the memories that can be loaded;"
            + " check its load address (ROM 0x00000000-0x000000FF, flash 0xFFFFFF00-0xFFFFFFFF)");
    assertRefused(
        () -> check(at("a", 0xFFFF_FEFF, 4)),
        "a: segment 0xFFFFFEFF-0xFFFFFF02 (4 bytes) is outside");
  }

  @Test
  void aSegmentThatIsTooLongSaysByHowMuch() {
    assertRefused(
        () -> check(at("a", 0, 0x101)),
        "a: segment 0x00000000-0x00000100 (257 bytes) runs 1 byte past the end of ROM");
  }

  @Test
  void anOverlapNamesBothFiles() {
    assertRefused(
        () -> check(at("b", 0x7F, 8), at("c", 0xF0, 1), at("a", 0, 0x80)),
        "b: 0x0000007F-0x0000007F overlaps a");
  }
}
