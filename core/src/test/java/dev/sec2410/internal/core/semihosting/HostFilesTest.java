package dev.sec2410.internal.core.semihosting;

import static dev.sec2410.internal.core.semihosting.Caller.BUFFER;
import static dev.sec2410.internal.core.semihosting.Caller.NAME;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostFilesTest {
  @TempDir Path folder;
  private Caller firmware;

  @BeforeEach
  void createAFile() throws IOException {
    firmware = new Caller(folder);
    Files.writeString(folder.resolve("a"), "012345");
  }

  /** Opens, reads two bytes, seeks to 1 and writes. The outcomes are those of ISO C's fopen. */
  @ParameterizedTest
  @CsvSource({
    "0, r, 01, 012345",
    "2, r+, 01, 0x2345",
    "4, w, '', _x",
    "6, w+, '', _x",
    "8, a, '', 012345x",
    "10, a+, 01, 012345x"
  })
  void modesActAsFopens(int textMode, String fopenMode, String read, String contents)
      throws IOException {
    for (int mode = textMode; mode <= textMode + 1; mode++) {
      Files.writeString(folder.resolve("a"), "012345");
      int handle = firmware.open("a", mode);
      assertThat(firmware.read(handle, 2)).isEqualTo(read);
      assertThat(firmware.call(0x0A, handle, 1)).isZero();
      assertThat(firmware.write(handle, "x")).isEqualTo(fopenMode.equals("r") ? 1 : 0);
      assertThat(Files.readString(folder.resolve("a"))).isEqualTo(contents.replace('_', '\0'));
      assertThat(firmware.open("new" + mode, mode) > 0).isEqualTo(!fopenMode.startsWith("r"));
    }
    assertThat(firmware.problems).isEmpty();
  }

  @Test
  void readsAndWritesShareAPosition() {
    int handle = firmware.open("a", 2);
    assertThat(firmware.read(handle, 2)).isEqualTo("01");
    firmware.write(handle, "x");
    assertThat(firmware.call(0x06, handle, BUFFER, 10)).isEqualTo(7);
    assertThat(firmware.call(0x06, handle, BUFFER, 10)).isEqualTo(10);
    firmware.write(handle, "yz");
    assertThat(folder.resolve("a")).hasContent("01x345yz");
    assertThat(firmware.call(0x0C, handle)).isEqualTo(8);
    assertThat(firmware.call(0x09, handle)).isZero();
    assertThat(firmware.call(0x0A, handle, -1)).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"missing, 0, 2", "'', 4, 2", "no/b, 4, 2", "a/b, 4, 20", "sub, 0, 21", "., 0, 21"})
  void everydayFailuresSetErrnoQuietly(String name, int mode, int errno) throws IOException {
    Files.createDirectory(folder.resolve("sub"));
    assertThat(firmware.open(name, mode)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(errno);
    assertThat(firmware.problems).isEmpty();
  }

  @Test
  void aNameThatTheHostRejectsIsReported() {
    assertThat(firmware.open("n".repeat(1000), 4)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(5);
    assertThat(firmware.problems).containsExactly("semihosting-host-error");
  }

  @Test
  void aNamesLengthMayCountItsNul() {
    assertThat(firmware.call(0x01, NAME, 0, firmware.put(NAME, "a") + 1)).isPositive();
  }

  @Test
  void aLengthBeyondThirtyOneBitsIsAnError() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve("a").toFile(), "rw")) {
      file.setLength(1L << 31);
    }
    assertThat(firmware.call(0x0C, firmware.open("a", 0))).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(139);
  }

  @Test
  void renameReplacesItsTargetAndHandlesFollow() throws IOException {
    Files.createDirectory(folder.resolve("sub"));
    Files.writeString(folder.resolve("sub/b"), "old");
    int moved = firmware.open("./a", 8);
    int replaced = firmware.open("sub/b", 8);
    assertThat(firmware.rename("a", "sub/../a")).isZero();
    assertThat(firmware.rename("a", "sub/b")).isZero();
    assertThat(firmware.write(moved, "6")).isZero();
    assertThat(firmware.write(replaced, "!")).isOne();
    assertThat(folder.resolve("a")).doesNotExist();
    assertThat(folder.resolve("sub/b")).hasContent("0123456");
    assertThat(firmware.rename("a", "c")).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(2);
  }

  @Test
  void aRemovedFilesHandleDoesNotReachItsSuccessor() {
    int stale = firmware.open("a", 2);
    assertThat(firmware.remove("a")).isZero();
    assertThat(firmware.remove("a")).isEqualTo(-1);
    firmware.open("a", 4);
    assertThat(firmware.write(stale, "x")).isOne();
    assertThat(folder.resolve("a")).isEmptyFile();
    assertThat(firmware.call(0x02, stale)).isZero();
  }

  @Test
  void thirtyTwoHandlesMayBeOpen() {
    for (int i = 0; i < 32; i++) {
      assertThat(firmware.open("a", 0)).isPositive();
    }
    assertThat(firmware.open("a", 4)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(24);
    assertThat(folder.resolve("a")).hasContent("012345");
    firmware.call(0x02, 10);
    assertThat(firmware.open("a", 0)).isEqualTo(10);
  }

  @Test
  void writingEndsAt256MebibytesCountingGapsAndNewFilesAcrossResets() {
    int handle = firmware.open("big", 4);
    firmware.call(0x0A, handle, (256 << 20) - 4096 - 1);
    assertThat(firmware.write(handle, "xy")).isEqualTo(2);
    assertThat(firmware.errno()).isEqualTo(28);
    assertThat(firmware.write(handle, "x")).isZero();
    firmware.semihosting.reset();
    assertThat(firmware.write(firmware.open("a", 2), "x")).isOne();
    assertThat(firmware.open("new", 4)).isEqualTo(-1);
    assertThat(folder.resolve("new")).doesNotExist();
    assertThat(firmware.problems).hasSize(3).containsOnly("semihosting-limit");
  }
}
