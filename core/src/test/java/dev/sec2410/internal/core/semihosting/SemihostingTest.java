package dev.sec2410.internal.core.semihosting;

import static dev.sec2410.internal.core.semihosting.Caller.BLOCK;
import static dev.sec2410.internal.core.semihosting.Caller.BUFFER;
import static dev.sec2410.internal.core.semihosting.Caller.NAME;
import static dev.sec2410.internal.core.semihosting.Caller.RAM_END;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.SavedState;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SemihostingTest {
  private final Caller firmware = new Caller(null);

  @Test
  void writecAndWrite0PrintUnsignedBytes() {
    firmware.put(BUFFER, "hi\n");
    firmware.direct(0x03, BUFFER + 1);
    firmware.direct(0x04, BUFFER);
    firmware.call(0x03, 0xFF);
    firmware.call(0x04, 0x80);
    assertThat(firmware.console).hasToString("ihi\n\u00FF\u0080");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5, 6, 7, 8, 9, 10, 11})
  void ttIsStdoutOrStderrWhenOpenedToWriteOrAppend(int mode) {
    int handle = firmware.open(":tt", mode);
    assertThat(handle).isPositive();
    assertThat(firmware.write(handle, "out")).isZero();
    assertThat(firmware.console).hasToString("out");
    assertThat(firmware.call(0x09, handle)).isOne();
    assertThat(firmware.call(0x0C, handle)).isZero();
    assertThat(firmware.call(0x0A, handle, 0)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(29);
    assertThat(firmware.problems).isEmpty();
  }

  @Test
  void descriptorsZeroToTwoAreTheConsoleWithoutAnOpen() {
    firmware.type("in");
    assertThat(firmware.read(0, 8)).isEqualTo("in");
    firmware.write(1, "out ");
    firmware.write(2, "err");
    assertThat(firmware.console).hasToString("out err");
    assertThat(firmware.call(0x02, 1)).isZero();
    assertThat(firmware.open(":tt", 0)).isEqualTo(3);
  }

  @Test
  void aConsoleReadEndsWithTheBufferTheLineOrTheInput() {
    int handle = firmware.open(":tt", 0);
    firmware.type("one\ntwo");
    assertThat(firmware.read(handle, 2)).isEqualTo("on");
    assertThat(firmware.read(handle, 80)).isEqualTo("e\n");
    assertThat(firmware.read(handle, 80)).isEqualTo("two");
    firmware.inputEnded = true;
    assertThat(firmware.call(0x06, handle, BUFFER, 80)).isEqualTo(80);
  }

  @Test
  void aConsoleReadWithoutInputIsNotReadyAndChangesNothing() {
    int handle = firmware.open(":tt", 0);
    SavedState before = SavedState.of(firmware.semihosting);
    assertThat(firmware.semihosting.call(0x06, firmware.block(handle, BUFFER, 8)))
        .isEqualTo(Semihosting.NOT_READY);
    assertThat(firmware.semihosting.call(0x07, 0)).isEqualTo(Semihosting.NOT_READY);
    assertThat(SavedState.of(firmware.semihosting).differences(before)).isEmpty();
    assertThat(firmware.call(0x06, handle, BUFFER, 0)).isZero();
  }

  @Test
  void readcGivesAByteAndMinusOneAtTheEnd() {
    firmware.input.add(0xFF);
    firmware.inputEnded = true;
    assertThat(firmware.direct(0x07, 0)).isEqualTo(0xFF);
    assertThat(firmware.direct(0x07, 0)).isEqualTo(-1);
  }

  @Test
  void theFeaturesFileReportsBothExtensionsToEachOfItsHandles() {
    int one = firmware.open(":semihosting-features", 0);
    int other = firmware.open(":semihosting-features", 1);
    assertThat(firmware.call(0x0C, one)).isEqualTo(5);
    assertThat(firmware.call(0x09, one)).isZero();
    assertThat(firmware.call(0x06, one, BUFFER, 4)).isZero();
    assertThat(firmware.word(BUFFER)).isEqualTo(0x42464853);
    assertThat(firmware.read(other, 8)).isEqualTo("SHFB\3");
    assertThat(firmware.call(0x0A, other, 4)).isZero();
    assertThat(firmware.read(other, 1)).isEqualTo("\3");
    assertThat(firmware.call(0x0A, other, Integer.MAX_VALUE)).isZero();
    assertThat(firmware.read(other, 1)).isEmpty();
    assertThat(firmware.call(0x02, one)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 8, 11})
  void theFeaturesFileOpensOnlyToRead(int mode) {
    assertThat(firmware.open(":semihosting-features", mode)).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 12})
  void thereAreTwelveModes(int mode) {
    assertThat(firmware.open(":tt", mode)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(22);
  }

  @ParameterizedTest
  @CsvSource({"0x02, -1", "0x05, 4", "0x06, 4", "0x09, -1", "0x0A, -1", "0x0C, -1"})
  void aClosedHandleIsEbadf(int operation, int result) {
    int handle = firmware.open(":tt", 4);
    firmware.call(0x02, handle);
    assertThat(firmware.call(operation, handle, BUFFER, 4)).isEqualTo(result);
    assertThat(firmware.errno()).isEqualTo(9);
  }

  @Test
  void aResetClosesEveryHandle() {
    int handle = firmware.open(":tt", 4);
    firmware.semihosting.reset();
    assertThat(firmware.call(0x09, handle)).isEqualTo(-1);
  }

  @Test
  void negativeStatusesAreErrors() {
    assertThat(firmware.call(0x08, -1)).isNotZero();
    assertThat(firmware.call(0x08, 0)).isZero();
    assertThat(firmware.call(0x08, 7)).isZero();
  }

  @Test
  void theClocksShowChipTime() {
    assertThat(firmware.direct(0x31, 0)).isEqualTo(60_000_000);
    firmware.time.advance(5_999_999_999L);
    assertThat(firmware.direct(0x10, 0)).isEqualTo(9_999);
    assertThat(firmware.direct(0x11, 0)).isEqualTo(1_577_836_899);
    firmware.time.advance(1);
    assertThat(firmware.direct(0x10, 0)).isEqualTo(10_000);
    assertThat(firmware.direct(0x11, 0)).isEqualTo(1_577_836_900);
    assertThat(firmware.direct(0x30, BUFFER)).isZero();
    assertThat(firmware.word(BUFFER)).isEqualTo(0x65A0_BC00);
    assertThat(firmware.word(BUFFER + 4)).isOne();
  }

  @Test
  void theCommandLineNeedsRoomForItsNul() {
    firmware.put(BUFFER, "........");
    assertThat(firmware.call(0x15, BUFFER, 6)).isEqualTo(-1);
    assertThat(firmware.problems).containsExactly("semihosting-limit");
    assertThat(firmware.call(0x15, BUFFER, 7)).isZero();
    assertThat(firmware.text(BUFFER, 8)).isEqualTo("app -v\0.");
    assertThat(firmware.word(BLOCK)).isEqualTo(BUFFER);
    assertThat(firmware.word(BLOCK + 4)).isEqualTo(6);
  }

  @Test
  void heapInfoFillsTheBlockBehindThePointer() {
    firmware.ram.fill((byte) 0x55);
    firmware.call(0x16, BUFFER);
    assertThat(IntStream.range(0, 5).map(i -> firmware.word(BUFFER + 4 * i)))
        .containsExactly(0, 0, RAM_END, 0, 0x5555_5555);
  }

  @Test
  void heapInfoFillsTheZeroedBlockThatPicolibcPassesDirectly() {
    assertThat(firmware.call(0x16, 0, 0, 0, 0)).isZero();
    assertThat(firmware.word(BLOCK + 8)).isEqualTo(RAM_END);
    assertThat(firmware.call(0x16, 0, 1, 2, 3)).isEqualTo(-1);
    assertThat(firmware.word(BLOCK + 8)).isEqualTo(2);
  }

  @Test
  void onlyAnApplicationExitCarriesItsStatus() {
    firmware.direct(0x18, 0x20026);
    firmware.direct(0x18, 0x20023);
    firmware.call(0x20, 0x20026, 300);
    firmware.call(0x20, 0x20026, -1);
    firmware.call(0x20, 0x20023, 0);
    assertThat(firmware.exits).containsExactly(0, 1, 300, -1, 1);
  }

  @Test
  void aTemporaryNameFollowsItsIdentifierAndFitsItsBuffer() {
    assertThat(firmware.call(0x0D, BUFFER, 255, 11)).isZero();
    assertThat(firmware.text(BUFFER, 11)).isEqualTo("tmp255.tmp\0");
    assertThat(firmware.call(0x0D, BUFFER, 255, 10)).isEqualTo(-1);
    assertThat(firmware.call(0x0D, BUFFER, 256, 80)).isEqualTo(-1);
  }

  @Test
  void systemIsRefused() {
    assertThat(firmware.call(0x12, NAME, firmware.put(NAME, "true"))).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(88);
    assertThat(firmware.problems).containsExactly("semihosting-system-refused");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 0x0B, 0x17, 0x19, 0x32, 0x100, -1})
  void anUnknownOperationFails(int operation) {
    assertThat(firmware.direct(operation, 0)).isEqualTo(-1);
    assertThat(firmware.problems).containsExactly("semihosting-unknown-operation");
  }
}
