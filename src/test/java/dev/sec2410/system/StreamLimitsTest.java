package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static dev.sec2410.system.UsbIpServerTest.TOKEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.Fault;
import dev.sec2410.HtmlReport;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.cli.Main;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What firmware, a client or a long run can make grow stays within docs/limits.md. */
@Tag("any-engine")
class StreamLimitsTest {
  private static final Path ECHO = Checkout.image("echo.elf");
  private static final int MIB = 1 << 20;

  @TempDir private Path folder;

  @Test
  void atMost16MibOfInputWait() throws IOException {
    Path input = Files.write(folder.resolve("in"), new byte[16 * MIB + 1]);
    assertThat(sec2410("run", ECHO, "--uart-in", input).refusal())
        .contains(input.toString(), "16 MiB");

    try (Sec2410 chip = Checkout.builder("echo.elf").build()) {
      chip.sendInput(new byte[16 * MIB]);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.sendInput(new byte[1]))
          .withMessageContaining("16 MiB");
    }
  }

  @Test
  void aDisksReadIsRefusedBeforeItsBytesAreAllocated() {
    try (Token token = Token.of(Token.builder())) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> token.disk(0).read(0, 64 * MIB / 512 + 1))
          .withMessage("one call reads at most 64 MiB, not 131,073 blocks of 512 bytes");
    }
  }

  @Test
  void aReplayNamesAnotherUsbSpeedOrCable() {
    Path record = folder.resolve("usb.rec");
    sec2410("run", TOKEN, "--usb", "full", "--max-time", "1ms", "--record", record).expect(124);

    assertThat(sec2410("run", TOKEN, "--usb", "high", "--replay", record).refusal())
        .contains("(USB speed: full, and here the default)");
    assertThat(sec2410("run", TOKEN, "--replay", record).refusal()).contains("USB cable: plugged");
    assertThat(sec2410("run", TOKEN, "--usb", "full", "--replay", record).expect(124).err())
        .doesNotContain("departs");
  }

  /** Each checkpoint has another copy of the input, as it drains. */
  @Test
  @Tag("slow")
  void theLargestInputFitsWithADebuggerARecordAndASnapshot() throws Exception {
    Path input = Files.writeString(folder.resolve("in"), "a".repeat(16 * MIB));
    Path err = folder.resolve("err");
    Object[] options = {"--uart-in", input, "--record", "rec", "--save-snapshot", "snap"};
    Object[] run = Served.run(ECHO, options, "--gdb", 0, "--engine", "jvm");
    Process process =
        new ProcessBuilder(SmallHeap.commandLine(Main.class, run))
            .directory(folder.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(err.toFile())
            .start();
    try (Sec2410 twin = Checkout.builder("echo.elf").build();
        GdbClient gdb =
            new GdbClient(
                Served.port(
                    Pattern.compile("remote \\S+:(\\d+)\\R"), () -> Files.readString(err)))) {
      for (int i = 0; i < 20; i++) {
        gdb.runTo("c", twin.addressOf("uart_get") & ~1);
        assertThat(gdb.ask("bs")).isEqualTo(GdbClient.TRAP);
        gdb.ask("s");
        gdb.ask("s");
      }
      gdb.send("k");
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(err)).isOne();
      assertThat(folder.resolve("snap")).isNotEmptyFile();
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  @Tag("slow")
  void anEndlessLineFitsWithAReportAndARecord() throws Exception {
    // The vectors, and a loop of SYS_WRITE0 with the text that follows it.
    byte[] code = HexFormat.of().parseHex("0080060009000000" + "042001A1ABBEFBE7");
    Path rom = Files.write(folder.resolve("flood.bin"), code);
    Files.writeString(rom, "x".repeat(4000) + "\0", StandardOpenOption.APPEND);
    Object[] outputs = {"--html", "flood.html", "--record", "flood.rec", "--max-time", "300ms"};

    Command run = SmallHeap.sec2410(folder, Served.run(rom + "@0", outputs)).expect(124);

    assertThat(run.bytes().length).isGreaterThan(8 * MIB);
    assertThat(Files.size(folder.resolve("flood.html"))).isLessThan(4 * MIB);
  }

  @Test
  void aCampaignKeeps16MibOfMessages() {
    String large = "x".repeat(MIB);
    AtomicInteger calls = new AtomicInteger();
    CampaignResult result =
        Campaign.of(Checkout.builder("echo.elf"))
            .steps(
                chip -> {
                  chip.runFor(Duration.ofMillis(1));
                  if (calls.getAndIncrement() > 0) {
                    throw new AssertionError(large);
                  }
                })
            .sweep(Fault.parse("core.skip"), Sweep.parse("cycle=1..40"))
            .run();

    assertThat(result.counts().get(CampaignResult.WRONG_RESULT)).isGreaterThan(17);
    assertThat(result.findings().stream().mapToInt(run -> run.message().length()).sum())
        .isBetween(15 * MIB, 16 * MIB);
  }

  private Path results(int runs) throws IOException {
    Path file = folder.resolve("results.tsv");
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("sec2410 campaign results\t1\ncampaign\t0x1\ntotal\t" + runs);
      out.write("\nfault-free cycles\t100\nreplay\tagain\nruns\t" + runs + "\nrun\n");
      for (int run = 1; run <= runs; run++) {
        out.write(run + "\thang\tno\t300\tcore.skip reaches=check_pin+0x16 nth=" + run + "\t\n");
      }
      out.write("end\n");
    }
    return file;
  }

  @Test
  void aCampaignsReportCountsTheFindingsThatItDoesNotList() throws IOException {
    CampaignResult result = CampaignResult.read(results(10_002));

    assertThat(result.toString())
        .contains("nth=10000'\nAnd 2 more", "Failed, with 10,002 findings.")
        .doesNotContain("nth=10001");
    HtmlReport.of(result, "many").save(folder.resolve("many.html"));
    assertThat(folder.resolve("many.html")).content().contains("9,602 of the 10,002 findings");
  }

  @Test
  @Tag("slow")
  void aMillionFindingsFit() throws Exception {
    Path results = results(1_000_000);

    Command merge = SmallHeap.sec2410(folder, "campaign", "--merge", results, "--html", "map.html");

    assertThat(merge.expect(1).out()).endsWith("Failed, with 1,000,000 findings.\n");
    assertThat(folder.resolve("map.html")).content().contains("cells for 1,000,000 runs");
  }
}
