package dev.sec2410.internal.soc.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples of RFC 4493, section 4, and of NIST SP 800-38B, appendices D.2 and D.3. */
class CmacTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Map<Integer, String> KEYS =
      Map.of(
          128, "2b7e151628aed2a6abf7158809cf4f3c",
          192, "8e73b0f7da0e6452c810f32b809079e562f8ead2522c6b7b",
          256, "603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4");
  private static final String MESSAGE =
      "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51"
          + "30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710";

  @ParameterizedTest
  @CsvSource({
    "128, 0, bb1d6929e95937287fa37d129b756746",
    "128, 16, 070a16b46b4d4144f79bdd9dd04a287c",
    "128, 40, dfa66747de9ae63030ca32611497c827",
    "128, 64, 51f0bebf7e3b9d92fc49741779363cfe",
    "192, 0, d17ddf46adaacde531cac483de7a9367",
    "192, 16, 9e99a7bf31e710900662f65e617c5184",
    "192, 40, 8a1de5be2eb31aad089a82e6ee908b0e",
    "192, 64, a1d5df0eed790f794d77589659f39a11",
    "256, 0, 028962f61b7bf89efc6b551f4667d983",
    "256, 16, 28a7023f452e8f82bd4bf28d8c37c35c",
    "256, 40, aaf3d8f1de5640c232f5b169b9c911e6",
    "256, 64, e1992190549f6ed5696a2c056c315410"
  })
  void theStandardsExamplesHold(int bits, int length, String mac) {
    byte[] message = Arrays.copyOf(HEX.parseHex(MESSAGE), length);
    assertThat(Aes.cmac(HEX.parseHex(KEYS.get(bits)), message)).isEqualTo(HEX.parseHex(mac));
  }
}
