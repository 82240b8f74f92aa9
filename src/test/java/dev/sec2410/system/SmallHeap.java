package dev.sec2410.system;

import dev.sec2410.cli.Main;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The command in a process of its own, with the heap under which docs/limits.md holds. */
final class SmallHeap {
  private SmallHeap() {}

  static Command sec2410(Path folder, Object... arguments)
      throws IOException, InterruptedException {
    return Command.outside(folder, commandLine(Main.class, arguments).toArray());
  }

  static List<String> commandLine(Class<?> main, Object... arguments) {
    return OtherJvm.with(
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED")
        .commandLine(main, arguments);
  }
}
