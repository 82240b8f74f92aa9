package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** QEMU is the independent Cortex-M3: what prints one thing there prints the same here. */
@Tag("interop")
class QemuInteropTest {
  @TempDir private Path folder;

  private Command qemu(Path image) throws Exception {
    Command run =
        Command.outside(
            folder,
            "qemu-system-arm",
            "-M",
            "mps2-an385",
            "-display",
            "none",
            "-serial",
            "null",
            "-monitor",
            "none",
            "-nic",
            "none",
            "-icount",
            "shift=0",
            "-chardev",
            "file,id=console,path=console.bin",
            "-semihosting-config",
            "enable=on,chardev=console",
            "-kernel",
            image);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    printed.write(Files.readAllBytes(folder.resolve("console.bin")));
    printed.write(run.bytes());
    return new Command(run.status(), printed.toByteArray(), run.err());
  }

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRandomProgramLeavesTheSameRegistersAndMemory(int seed) throws Exception {
    Path image =
        Files.write(folder.resolve("random.bin"), new RandomProgram(seed, 0, false).code().bytes());
    assertThat(Command.sec2410("run", "--rom", image).expect(0).bytes())
        .hasSize(0xC4)
        .isEqualTo(qemu(image).expect(0).bytes());
  }

  @Test
  void theConformanceFirmwarePassesThereToo() throws Exception {
    Path image = Checkout.image("tests/conformance-rom.elf");
    List<String> passed =
        qemu(image).expect(0).out().lines().filter(line -> line.startsWith("ok ")).toList();
    assertThat(passed).hasSizeGreaterThan(200);
    assertThat(Command.sec2410("run", image).out().lines()).containsAll(passed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"newlib.elf", "picolibc.elf", "rtos-semihosting.elf"})
  void aProgramPrintsAndExitsTheSame(String name) throws Exception {
    Path image = Checkout.image("tests/" + name);
    Command theirs = qemu(image);
    assertThat(theirs.out()).isNotEmpty();
    assertThat(Command.sec2410("run", image).expect(theirs.status()).out())
        .startsWith(theirs.out());
  }
}
