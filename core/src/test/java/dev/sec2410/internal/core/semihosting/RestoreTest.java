package dev.sec2410.internal.core.semihosting;

import static dev.sec2410.internal.core.semihosting.Caller.BUFFER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.SavedState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestoreTest {
  @TempDir Path folder;
  private Path log;
  private Caller firmware;

  @BeforeEach
  void start() {
    log = folder.resolve("log");
    firmware = new Caller(folder);
  }

  @Test
  void handlesAndErrnoMoveToAnotherInstance() {
    int file = firmware.open("log", 6);
    int console = firmware.open(":tt", 4);
    firmware.write(file, "abcd");
    firmware.call(0x0A, file, 2);
    firmware.open("missing", 0);

    Caller other = new Caller(folder);
    save().restoreInto(other.semihosting);
    assertThat(other.errno()).isEqualTo(2);
    assertThat(other.read(file, 1)).isEqualTo("c");
    assertThat(other.write(file, "!")).isZero();
    assertThat(other.call(0x09, console)).isOne();
    assertThat(log).hasContent("abc!");
    assertThat(other.problems).isEmpty();
  }

  @Test
  void aRestoreClosesLaterHandles() {
    SavedState start = save();
    int handle = firmware.open(":tt", 4);
    start.restoreInto(firmware.semihosting);
    assertThat(firmware.call(0x09, handle)).isEqualTo(-1);
  }

  @Test
  void aStretchRunAgainGetsTheSameAnswersAndLeavesTheHostAlone() throws IOException {
    Files.writeString(folder.resolve("in"), "data");
    SavedState start = save();
    useFiles();
    SavedState end = save();
    Files.delete(folder.resolve("out"));

    start.restoreInto(firmware.semihosting);
    useFiles();
    assertThat(folder).isEmptyDirectory();
    assertThat(save().differences(end)).isEmpty();
    assertThat(firmware.problems).hasSize(2).containsOnly("semihosting-path-refused");
  }

  @Test
  void theRunGoesOnLivePastTheJournalsEnd() {
    int handle = firmware.open("log", 8);
    SavedState start = save();
    firmware.write(handle, "a");
    start.restoreInto(firmware.semihosting);
    firmware.write(handle, "a");
    firmware.write(handle, "a");
    assertThat(log).hasContent("aa");
    assertThat(firmware.problems).isEmpty();
  }

  @Test
  void aRunThatDivergesReachesTheHostFromThereOn() {
    int handle = firmware.open("log", 8);
    SavedState start = save();
    writeEach(handle, "abc");
    start.restoreInto(firmware.semihosting);
    writeEach(handle, "aXc");
    start.restoreInto(firmware.semihosting);
    writeEach(handle, "aXc");
    assertThat(log).hasContent("abcXc");
    assertThat(firmware.problems).containsExactly("semihosting-not-rewound");
  }

  @Test
  void aStateFromAnAbandonedRunDoesNotGetAnotherRunsAnswers() {
    int handle = firmware.open("log", 6);
    SavedState start = save();
    firmware.write(handle, "a");
    SavedState abandoned = save();
    start.restoreInto(firmware.semihosting);
    writeEach(handle, "bc");
    abandoned.restoreInto(firmware.semihosting);
    firmware.write(handle, "c");
    assertThat(firmware.problems).hasSize(2).containsOnly("semihosting-not-rewound");
  }

  @Test
  void savingChangesNoLaterState() {
    Caller unobserved = new Caller(folder);
    firmware.open("missing", 0);
    unobserved.open("missing", 0);
    save();
    firmware.remove("missing");
    unobserved.remove("missing");
    assertThat(save().differences(SavedState.of(unobserved.semihosting))).isEmpty();
  }

  @Test
  void theJournalForgetsAllButItsLast16Mebibytes() throws IOException {
    Files.write(log, new byte[16 << 20]);
    int handle = firmware.open("log", 0);
    SavedState tooOld = save();
    firmware.call(0x06, handle, BUFFER, 1 << 20);
    SavedState recent = save();
    for (int i = 1; i < 16; i++) {
      firmware.call(0x06, handle, BUFFER, 1 << 20);
    }
    Files.delete(log);

    recent.restoreInto(firmware.semihosting);
    assertThat(firmware.call(0x06, handle, BUFFER, 1 << 20)).isZero();
    tooOld.restoreInto(firmware.semihosting);
    assertThat(firmware.call(0x06, handle, BUFFER, 1 << 20)).isEqualTo(1 << 20);
    assertThat(firmware.problems).containsExactly("semihosting-not-rewound");
  }

  private void useFiles() {
    int in = firmware.open("in", 0);
    assertThat(firmware.call(0x0C, in)).isEqualTo(4);
    assertThat(firmware.read(in, 80)).isEqualTo("data");
    assertThat(firmware.remove("in")).isZero();
    assertThat(firmware.write(firmware.open("log", 4), "done")).isZero();
    assertThat(firmware.rename("log", "out")).isZero();
    assertThat(firmware.open("../x", 0)).isEqualTo(-1);
  }

  private void writeEach(int handle, String letters) {
    letters.chars().forEach(letter -> firmware.write(handle, Character.toString(letter)));
  }

  private SavedState save() {
    return SavedState.of(firmware.semihosting);
  }
}
