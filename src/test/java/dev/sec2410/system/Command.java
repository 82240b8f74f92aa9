package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One finished run of the sec2410 command, or of an outside program. */
record Command(int status, byte[] bytes, String err) {
  static Command sec2410(Object... arguments) {
    return fed(InputStream.nullInputStream(), arguments);
  }

  static Command fed(InputStream in, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = Main.run(in, out, err, words(arguments));
    return new Command(status, out.toByteArray(), err.toString(UTF_8));
  }

  /** Starts a program in a folder. A missing one fails the test. */
  static Command outside(Path folder, Object... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "stdout", ".txt");
    Path err = Files.createTempFile(folder, "stderr", ".txt");
    Process process =
        new ProcessBuilder(words(command))
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Command(process.exitValue(), Files.readAllBytes(out), Files.readString(err));
  }

  private static String[] words(Object... arguments) {
    return Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
  }

  String out() {
    return new String(bytes, UTF_8);
  }

  Command expect(int expected) {
    assertThat(status).as("the status; standard error: %s", err).isEqualTo(expected);
    return this;
  }

  /** Asserts status 125 with one line on standard error and nothing else, and returns that line. */
  String refusal() {
    expect(125);
    assertThat(out()).isEmpty();
    assertThat(err).hasLineCount(1).startsWith("sec2410: ").doesNotContain("Exception");
    return err;
  }
}
