package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.soc.boot.Draft.COPIED;
import static dev.sec2410.internal.soc.boot.Draft.IN_PLACE;
import static dev.sec2410.internal.soc.boot.Draft.code;
import static dev.sec2410.internal.soc.boot.Draft.data;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.BootImage;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Segment;
import dev.sec2410.internal.core.image.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class PackerTest {
  private static final Keys KEYS = new Keys(Draft.AES, Draft.MAC);
  private static final Segment CODE = new Segment(0x20000, code(600, 0x20101));
  private static final Segment DATA = new Segment(0x60100, data(40));
  private static final Segment XIP = new Segment(0x6000_0400, code(300, 0x6000_0501));

  private static byte[] pack(@Nullable Keys keys, Segment... segments) {
    return Packer.pack(new Image("app.elf", List.of(segments), Symbols.NONE), keys);
  }

  private static void assertRefused(String words, @Nullable Keys keys, Segment... segments) {
    assertThatThrownBy(() -> pack(keys, segments))
        .isInstanceOf(ImageException.class)
        .hasMessageStartingWith("app.elf: ")
        .hasMessageContaining(words);
  }

  private static byte[] erased(int size) {
    byte[] bytes = new byte[size];
    Arrays.fill(bytes, (byte) 0xFF);
    return bytes;
  }

  @Test
  void aNonSecureImageIsAsSpecified() {
    assertThat(pack(null, CODE, DATA)).hasSize(2048).isEqualTo(Draft.small().nonSecure());
  }

  @Test
  void aSecureImageIsAsSpecified() {
    assertThat(pack(KEYS, CODE, DATA)).isEqualTo(Draft.small().secure());
  }

  @Test
  void sectionsInPlaceKeepTheirOffsetsAndCopiedOnesFollow() {
    Draft expected =
        new Draft(3, 0x6000_0480)
            .section(0, COPIED, 0x30A, 0x20000, 600)
            .section(1, IN_PLACE, 0x80, 0x6000_0480, 300)
            .section(2, IN_PLACE, 0x300, 0x6000_0700, 10)
            .put(0x400, erased(0x300))
            .put(0x480, XIP.bytes())
            .put(0x700, data(10))
            .put(0x70A, CODE.bytes());
    assertThat(
            pack(
                null,
                CODE,
                new Segment(0x6000_0480, XIP.bytes()),
                new Segment(0x6000_0700, data(10))))
        .isEqualTo(expected.nonSecure());
  }

  @Test
  void onlyTheSmallestGapIsFilledToStayWithinSixteenSections() {
    List<Segment> segments = new ArrayList<>(List.of(CODE));
    Draft expected = new Draft(2, 0x20000).section(0, COPIED, 0, 0x20000, 600);
    expected.put(1024, CODE.bytes());
    for (int i = 1; i <= 15; i++) {
      int place = 600 + 4 * (i - 1);
      segments.add(new Segment(0x60000 + 0x100 * i, data(4)));
      expected.section(i, COPIED, place, 0x60000 + 0x100 * i, 4).put(1024 + place, data(4));
    }
    assertThat(pack(null, segments.toArray(Segment[]::new))).isEqualTo(expected.nonSecure());

    segments.add(new Segment(0x60F0A, data(4)));
    expected.section(15, COPIED, 656, 0x60F00, 14).put(1024 + 666, data(4));
    assertThat(pack(null, segments.toArray(Segment[]::new))).isEqualTo(expected.nonSecure());
  }

  @Test
  void manySegmentsAreNeverJoinedAcrossMemories() {
    List<Segment> segments = new ArrayList<>();
    for (int base : new int[] {0x21000, 0x60000, 0x6000_1000}) {
      if (base > 0x60000) {
        segments.add(XIP);
      }
      for (int i = 0; i < 40; i++) {
        segments.add(new Segment(base + 100 * i, data(3)));
      }
    }
    assertThat(BootImage.of(pack(null, segments.toArray(Segment[]::new))).inspect().problems())
        .isEmpty();
  }

  @Test
  void firmwareAtTheStartOfTheFlashStaysPlain() {
    byte[] expected = erased(1024);
    System.arraycopy(code(300, 0x6000_0101), 0, expected, 0, 300);
    System.arraycopy(data(4), 0, expected, 600, 4);
    Segment start = new Segment(0x6000_0000, code(300, 0x6000_0101));

    assertThat(pack(null, start, new Segment(0x6000_0258, data(4)))).isEqualTo(expected);
    assertRefused("cannot load segment 0x00060100", null, DATA, start);
    assertRefused("no execute-in-place", KEYS, start);
    assertRefused("none of its code", null, new Segment(0x6000_0000, CODE.bytes()));
  }

  @Test
  void anImageMayFillTheFlashAndNoMore() {
    Segment last = new Segment(0x603F_FFFF - 40, data(1));
    byte[] full = pack(null, DATA, XIP, last);

    assertThat(full.length).isEqualTo(4 << 20);
    assertThat(BootImage.of(full).inspect().problems()).isEmpty();
    assertRefused("over the limit of 4 MiB", null, new Segment(0x60100, data(41)), XIP, last);
  }

  @Test
  void whatTheRomCannotLoadIsRefused() {
    assertRefused("no execute-in-place", KEYS, CODE, XIP);
    assertRefused("linked for the ROM", null, new Segment(0, code(600, 0x101)));
    assertRefused("buffer RAM", null, CODE, new Segment(0x2000_4000, data(4)));
    assertRefused("outside the memories", null, CODE, new Segment(0x4000_0000, data(4)));
    assertRefused("1 byte past the end of code RAM", null, CODE, new Segment(0x37FFF, data(2)));
    assertRefused("descriptor and header", null, new Segment(0x6000_0380, XIP.bytes()));
    assertRefused("no vector table", null, DATA);
    assertRefused("already", null, new Segment(0x6000_0000, Draft.small().nonSecure()));
  }

  @Test
  void aVectorTableThatTheRomWouldRefuseIsRefused() {
    assertRefused("multiple of 128", null, new Segment(0x20040, CODE.bytes()));
    assertRefused("first 8 bytes", null, new Segment(0x20000, data(7)));
    assertRefused("is in no RAM", null, new Segment(0x20000, data(600)));
    assertRefused("Thumb bit", null, new Segment(0x20000, code(600, 0x20100)));
    assertRefused("points at no section", KEYS, new Segment(0x20000, code(600, 0x60101)), DATA);
  }
}
