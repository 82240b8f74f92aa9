package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file's name may have spaces, accents, and the marks that our options and shells use. */
@Tag("any-engine")
class PathsTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");

  /** In an ASCII locale, Java cannot name a file with an accent. */
  private static final String ODD =
      "@a b@1,c=d:#%s$x'" + ("UTF-8".equals(System.getProperty("sun.jnu.encoding")) ? "é日" : "");

  private final Path folder;

  PathsTest(@TempDir Path root) throws IOException {
    folder = Files.createDirectory(root.resolve(ODD));
  }

  private Path odd(String name) {
    return folder.resolve(ODD + name);
  }

  private Path copy(String name) throws IOException {
    return Files.exists(odd(name)) ? odd(name) : Files.copy(STORED.resolve(name), odd(name));
  }

  private Path raw() throws IOException {
    return Files.write(odd("raw@2"), new byte[] {1, 2, 3, 5});
  }

  /** Runs a command with an output for each of some options, and requires them all. */
  private void requireWrites(String options, Object... command) {
    List<Object> words = new ArrayList<>(List.of(command));
    List<String> names = List.of(options.split(" ", -1));
    names.forEach(name -> words.addAll(List.of("--" + name, odd(name))));
    Command run = sec2410(words.toArray());
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(names).allSatisfy(name -> assertThat(odd(name)).isNotEmptyFile());
  }

  @Test
  void inTheOptionsOfRun() throws IOException {
    Path disk = Files.write(odd("disk"), new byte[1 << 20]);
    List<Object> run =
        List.of(
            "run",
            Files.copy(Checkout.image("smartcard.elf"), odd(".elf")),
            raw() + "@0x63000",
            "--spi=" + raw(),
            "--otp=" + raw(),
            "--card=" + copy("bank.yaml"),
            "--sd1=" + disk + ",type=mmc",
            "--sd2=" + disk,
            "--semihosting-dir=" + folder,
            "--dump=0x63000:4=" + odd("dump"));
    requireWrites(
        "save-snapshot save-spi save-otp save-sd1 save-sd2 transcript report record html vcd"
            + " trace-instructions trace-registers pcap lcov profile folded save-baseline",
        with(run, "--uart-in", raw()));

    assertThat(odd("dump")).hasSameBinaryContentAs(raw());
    sec2410(with(run, "--replay", odd("record"), "--baseline", odd("save-baseline"))).expect(0);
    sec2410(with(run, "--restore", odd("save-snapshot"))).expect(0);
    requireWrites("output", "card", odd("transcript"));
    sec2410("run", "--rom", copy("lock.elf"), "--symbols", copy("lock.elf"), "--until=main")
        .expect(0);
  }

  private static Object[] with(List<Object> words, Object... more) {
    return Stream.concat(words.stream(), Stream.of(more)).toArray();
  }

  @Test
  void aMissingCardImageIsNamedWhole() {
    Path image = folder.resolve("no, such.img");

    assertThat(sec2410("run", "--sd1", image + ",type=mmc").refusal()).contains(image + ": ");
  }

  @Test
  void inTheOptionsOfImage() throws IOException {
    List<Object> keys = List.of("--aes-key", copy("aes.key"), "--mac-key", copy("mac.key"));
    List<Object> pack = List.of("image", "pack", Files.copy(BootBench.example("v1.elf"), odd("")));

    requireWrites("output otp-out", with(pack, keys.toArray()));
    sec2410(with(List.of("image", "inspect", odd("output")), keys.toArray())).expect(0);
  }

  @Test
  void inAScenario() throws IOException {
    copy("echo.hex");
    copy("bank.yaml");
    raw();
    Files.write(odd("disk"), new byte[1 << 20]);
    Files.writeString(
        odd(".yaml"),
        """
        firmware: ["ODDecho.hex", "ODDraw@2@0x63000"]
        card: "ODDbank.yaml"
        sd1: "ODDdisk,type=mmc"
        sd2: { image: "ODDdisk" }
        steps:
          - expect: { memory: { 0x63000: 0x05030201 } }
          - send-file: "ODDraw@2"
          - expect: { uart: 01 02 03 05 }
        """
            .replace("ODD", ODD));

    requireWrites("junit-xml", "test", folder, "--vcd", odd("{name}.vcd"));
    assertThat(odd(ODD + ".vcd")).isNotEmptyFile();
  }

  /** Its relative name begins with the mark of an argument file, and such a file exists. */
  @Test
  void aCampaignsReplayLineCanBePastedIntoAShell() throws Exception {
    Files.copy(STORED.resolve("lock.elf"), folder.resolve("lock.elf"));
    String name = copy("lock.yaml").getFileName().toString();
    Files.writeString(folder.resolve(name.substring(1)), "--help");
    Command campaign = SmallHeap.sec2410(folder, "campaign", name, "--results", "@r").expect(1);
    String line = campaign.out().lines().filter(it -> it.contains("--replay")).findFirst().get();

    String script =
        "sec2410() { printf '%s\\n' \"$@\"; }\n" + line.substring(line.indexOf("sec2410 "));
    List<String> words = Command.outside(folder, "sh", "-c", script).out().lines().toList();

    assertThat(words).hasSize(4).startsWith("campaign", name, "--replay");
    assertThat(sec2410("campaign", folder.resolve(name), "--replay", words.get(3)).expect(1).out())
        .contains("access granted");
    assertThat(sec2410("campaign", "--merge", folder.resolve("@r")).out()).contains(line);
  }
}
