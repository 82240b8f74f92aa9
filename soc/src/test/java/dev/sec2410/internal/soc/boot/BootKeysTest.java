package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.soc.boot.Draft.KEYS;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.BadImageException;
import dev.sec2410.BootKeys;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BootKeysTest {
  @TempDir private Path folder;

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("file"), bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2b7e151628aed2a6abf7158809cf4f3c",
        "\uFEFF2B7E151628AED2A6ABF7158809CF4F3C\r\n",
        "\n  0x2b7e151628aed2a6abf7158809cf4f3c \n\n",
        "2b7e1516 28aed2a6\r\nabf71588\t09cf4f3c",
        "2b:7e:15:16:28:ae:d2:a6:ab:f7:15:88:09:cf:4f:\n    3c",
        "2B-7E-15-16-28-AE-D2-A6-AB-F7-15-88-09-CF-4F-3C",
        "0x2b, 0X7e,\u00A00x151628aed2a6abf7158809cf4f3c"
      })
  void aKeyIsReadAsPeopleSaveIt(String text) throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      Path key = file(text.getBytes(charset));
      assertThat(BootKeys.read(key, key).otp()).isEqualTo(BootKeys.of(Draft.AES, Draft.AES).otp());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', it has 0 hexadecimal digits",
    "2b7e151628aed2a6abf7158809cf4f3, it has 31 hexadecimal digits",
    "2b7e151628aed2a6abf7158809cf4f3c00, it has 34 hexadecimal digits",
    "'\n2b7e151628aed2a6abf7158809cf4f3Z', 'line 2, column 32: this is no hexadecimal digit'",
    "2b7e 151 628aed2a6abf7158809cf4f3c, 'line 1, column 6: this group has an odd number'"
  })
  void aBadKeyIsRefusedAndNotQuoted(String text, String problem) throws IOException {
    Path key = file(text.getBytes(UTF_8));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> BootKeys.read(key, key))
        .withMessageStartingWith(key + ": " + problem)
        .withNoCause()
        .extracting(error -> String.valueOf(error.getMessage()).replace(key.toString(), ""))
        .asString()
        .doesNotContain("2b7e", "151", "4f3", "Z");
  }

  @Test
  void onlySizesAreShown() {
    assertThat(KEYS).hasToString("a 128-bit AES key and a 192-bit MAC key");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BootKeys.of(Draft.AES, new byte[17]))
        .withMessage("the MAC key has 17 bytes, and not 16, 24 or 32");
  }

  @Test
  void theOtpImageIsAsSpecified() {
    String fields =
        "53454342"
            + "01011018"
            + HexFormat.of().formatHex(Arrays.copyOf(Draft.AES, 32))
            + HexFormat.of().formatHex(Arrays.copyOf(Draft.MAC, 32));
    String array =
        "00ff".repeat(0x180) + fields.replaceAll("....", "$0$0") + "00ff".repeat(0x70 / 2);

    assertThat(HexFormat.of().formatHex(KEYS.otp())).isEqualTo(array + "00ff".repeat(8));
    assertThat(HexFormat.of().formatHex(KEYS.lockedOtp()))
        .isEqualTo(array + "80ff80ff" + "00ff".repeat(6));
  }

  @Test
  void eitherCopyOfARowGivesTheKeys() throws IOException {
    for (int lost : new int[] {0, 2}) {
      byte[] otp = KEYS.lockedOtp();
      for (int row = 0x300 + lost; row < 0x390; row += 4) {
        otp[row] = 0;
        otp[row + 1] = (byte) 0xFF;
      }
      assertThat(BootKeys.readOtp(file(otp)).otp()).isEqualTo(KEYS.otp());
    }
  }

  @ParameterizedTest
  @CsvSource({"0x300, no security configuration", "0x309, version", "0x30C, size", "0x30D, size"})
  void anOtpWithoutValidKeysIsRefused(int row, String problem) throws IOException {
    byte[] otp = KEYS.otp();
    otp[row] = 2;
    otp[row + 2] = 2;
    Path file = file(otp);

    assertThatThrownBy(() -> BootKeys.readOtp(file))
        .isInstanceOf(BadImageException.class)
        .hasMessageContainingAll(file.toString(), problem);
  }
}
