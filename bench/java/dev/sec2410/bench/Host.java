package dev.sec2410.bench;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What Linux tells of the machine and its processes. */
final class Host {
  private Host() {}

  static void describe() throws IOException {
    System.out.printf(
        "%s, %d cores, load %s; Java %s; QEMU %s%n%n",
        field(Path.of("/proc/cpuinfo"), "model name").orElse(System.getProperty("os.arch")),
        Runtime.getRuntime().availableProcessors(),
        Files.readString(Path.of("/proc/loadavg")).split(" ", -1)[0],
        System.getProperty("java.version"),
        Finished.run(List.of(Speed.QEMU, "--version")).find("version (\\S+)"));
  }

  /** A size from a process's status, unless it has just ended. */
  static Optional<Double> megabytes(long process, String name) {
    return field(Path.of("/proc/" + process + "/status"), name)
        .map(size -> Long.parseLong(size.replace(" kB", "")) * 1024 / 1e6);
  }

  /** Those on which this process may run. */
  static List<Integer> cores() {
    String mask = field(Path.of("/proc/self/status"), "Cpus_allowed:").orElseThrow();
    BigInteger bits = new BigInteger(mask.replace(",", ""), 16);
    return IntStream.range(0, bits.bitLength()).filter(bits::testBit).boxed().toList();
  }

  /** Confines this process, with Java's compiler and collector, to some cores. */
  static void confineTo(List<Integer> cores) {
    String list = cores.stream().map(String::valueOf).collect(Collectors.joining(","));
    List<String> command =
        List.of("taskset", "-a", "-p", "-c", list, Long.toString(ProcessHandle.current().pid()));
    try {
      Finished.run(command);
    } catch (IllegalStateException threadEndedMeanwhile) {
      Finished.run(command);
    }
  }

  private static Optional<String> field(Path file, String name) {
    try {
      return Files.readAllLines(file).stream()
          .filter(line -> line.startsWith(name))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst();
    } catch (IOException gone) {
      return Optional.empty();
    }
  }
}
