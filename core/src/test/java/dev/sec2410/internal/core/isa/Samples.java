package dev.sec2410.internal.core.isa;

import java.util.Random;
import java.util.stream.IntStream;

/** Encodings to test, chosen without the decoder's help. */
final class Samples {
  /** Instructions that chance alone would seldom hit. An x is any digit. */
  private static final String[] RARE =
      """
      e84xxxxx e84xfx00 e85xxfxx e8cxxf4x e8cxxf5x e8dxxf4f e8dxxf5f e8dxf00x e8dxf01x e8bdxxxx
      e92dxxxx e97fe97f ea4fxxxx ea5fxxxx f20fxxxx f2afxxxx f32x0x0x f36fxxxx f3ax0x0x f38x88xx
      f38x880x f38x881x f3af80xx f3af800x f3af80fx f3bf8f2f f3bf8f4x f3bf8f5x f3bf8f6x f3ef8xxx
      f3ef8x0x f3ef8x1x f7fxaxxx f81xf0xx f91xf0xx f83xfxxx f93xfxxx fa0ffxxx fa1ffxxx fa4ffxxx
      fa5ffxxx fa9xfx8x fa9xfx9x fa9xfxax fa9xfxbx fabxfx8x fb0xfx0x fb9xfxfx fbbxfxfx
      """
          .split("\\s+");

  private static final int[] SPECIAL_DIGITS = {0x0, 0xD, 0xF, 0xF};

  private Samples() {}

  static IntStream narrow() {
    return IntStream.range(0, 0xE800);
  }

  static IntStream wide() {
    Random random = new Random(2410);
    IntStream.Builder sample = IntStream.builder();
    for (int n = 0; n < 200_000; n++) {
      sample.add(((0xE800 + random.nextInt(0x1800)) << 16) | random.nextInt(0x10000));
    }
    for (int opcode = 0xE80; opcode <= 0xFFF; opcode++) {
      for (int minorOpcode = 0; minorOpcode < 16; minorOpcode++) {
        String pattern = "%xxxx%xx".formatted(opcode, minorOpcode);
        IntStream.range(0, 64).forEach(n -> sample.add(fill(pattern, random)));
      }
    }
    for (String pattern : RARE) {
      for (int n = 0; n < 1000; n++) {
        int encoding = fill(pattern, random);
        sample.add(encoding).add(encoding ^ (1 << random.nextInt(27)));
      }
    }
    return sample.build().distinct();
  }

  static Instruction decode(int encoding) {
    return encoding < 0 ? Decoder.decode(encoding >>> 16, encoding) : Decoder.decode(encoding, 0);
  }

  /** Favours zero, SP and PC, where the special cases are. */
  private static int fill(String pattern, Random random) {
    int encoding = 0;
    for (char digit : pattern.toCharArray()) {
      int free = random.nextInt(3) == 0 ? SPECIAL_DIGITS[random.nextInt(4)] : random.nextInt(16);
      encoding = (encoding << 4) | (digit == 'x' ? free : Character.digit(digit, 16));
    }
    return encoding;
  }
}
