package dev.sec2410.bench;

import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a section is to measure, and for how long. */
record Setup(Engine engine, double scale, int repeats) {
  static final Path HELLO = Path.of("firmware/images/hello.elf");

  static Path built(String name) {
    return Path.of("bench/build", name + ".elf");
  }

  int scaled(int count) {
    return (int) Math.ceil(count * scale);
  }

  Sec2410Builder builder(Path firmware) {
    return Sec2410.builder().engine(engine).firmware(firmware);
  }

  /** Runs {@code ./sec2410 run}. */
  Finished launch(Path firmware, String... options) {
    return Finished.run(command(firmware, options));
  }

  List<String> command(Path firmware, String... options) {
    List<String> command =
        new ArrayList<>(List.of("./sec2410", "run", firmware.toString(), "--engine=" + engine));
    command.addAll(List.of(options));
    return command;
  }

  /** Runs a workload for some millionths of its full length, and adds the report to its output. */
  Finished launchWorkload(String name, int millionths) {
    return launch(
        built(name),
        "--semihosting-args=" + millionths,
        "--max-time=1000s",
        "--report=/dev/stdout");
  }
}
