package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static dev.sec2410.system.UsbIpClient.ZERO_PACKET;
import static dev.sec2410.system.UsbIpClient.attached;
import static dev.sec2410.system.UsbIpServerTest.CARD_IS_OFF;
import static dev.sec2410.system.UsbIpServerTest.CARD_IS_ON;
import static dev.sec2410.system.UsbIpServerTest.POWER_ON;
import static dev.sec2410.system.UsbIpServerTest.SLOT_STATUS;
import static dev.sec2410.system.UsbIpServerTest.TOKEN;
import static dev.sec2410.system.UsbIpServerTest.portOf;
import static dev.sec2410.system.UsbIpServerTest.serve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.sec2410.Board;
import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.UsbIpServer;
import dev.sec2410.VirtualCard;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The USB/IP server's place in a run: its pace, the device's absence, records and debuggers. */
class UsbIpRunTest {
  private static final Object[] CARDS = {"--card", "t1", "--sd1", "blank:8MiB"};

  @TempDir Path folder;

  /** Runs the chip while a client does something. */
  private static <T> T during(Sec2410 chip, Callable<T> client) throws Exception {
    FutureTask<T> task = new FutureTask<>(client);
    new Thread(task).start();
    while (!task.isDone()) {
      chip.runFor(Duration.ofMillis(3));
    }
    return task.get();
  }

  private static Sec2410 token() {
    return Checkout.builder("token.elf").card(VirtualCard::t1).build();
  }

  private Served recorded(Object... more) {
    Object[] files = {
      "--record", folder.resolve("run.rec"), "--report", folder.resolve("run.json")
    };
    return serve(TOKEN, Stream.of(CARDS, files, more).flatMap(Stream::of).toArray());
  }

  private Command replay(Object... more) {
    Object[] words = {"--card", "t1", "--sd1", "blank:8MiB", "--replay", folder.resolve("run.rec")};
    return sec2410(Served.run(TOKEN, words, more));
  }

  private void assertRepeats() {
    Path again = folder.resolve("again.json");
    for (String engine : List.of("unicorn", "jvm")) {
      replay("--engine", engine, "--report", again).expect(124);
      assertThat(again).hasSameTextualContentAs(folder.resolve("run.json"));
    }
  }

  @Test
  @Tag("slow")
  void aLimitThatIsGivenHoldsAndAnIdleChipDoesNotRaceToIt() {
    long start = System.nanoTime();
    Command run = sec2410("run", TOKEN, "--usbip", "127.0.0.1:0", "--max-time", "200ms");
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(199));
    assertThat(run.expect(124).err()).contains("did not end within 200.000 ms");
  }

  @Test
  @Tag("slow")
  void aRecordRepeatsTwoClientsBesideTheUartsAndChecksTheirTransfers() throws Exception {
    try (Served run = recorded("--uart", "tcp:0", "--realtime");
        Socket terminal = run.connect()) {
      try (UsbIpClient client = attached(portOf(run))) {
        client.ccid(POWER_ON);
        Served.say(terminal, "?");
        client.unlink(client.read(0x83, 0, 512));
        client.next();
        client.read(0x83, 0, 512);
      }
      try (UsbIpClient client = attached(portOf(run))) {
        UsbIpServerTest.writeAndRead(client, 5);
        client.expect(client.write(0x03, ZERO_PACKET, new byte[512]), 0);
        run.interrupt().expect(124);
        assertThat(client.rest()).isEmpty();
      }
    }
    String record = Files.readString(folder.resolve("run.rec"));
    assertThat(record)
        .containsSubsequence(
            "in\t0\tusb\tenumerate\n",
            "\tusb\tbulk 0x03 10\t62000000000002000000\n",
            "\tusb\tcancel ",
            " -104 0 0x00000000\n",
            "\tusb\tenumerate\n",
            " -108 0 0x00000000\n",
            "\tusb\tbulk 0x82 2560 strict\n",
            "\tusb\tbulk 0x03 512 strict\t00")
        .contains("\tconsole\t3F\n");
    assertRepeats();
    assertThat(replay("--sd2", "blank:1MiB").refusal())
        .contains("SD2: the default, and here SDSC of 1048576 bytes");

    assertThat(tampered(record, "\t62000000000002", "\t62000000000003").expect(1).err())
        .contains("departs from ", "a USB transfer ends as '");
    assertThat(tampered(record, "in.*\tcancel .*\n", "").expect(1).err())
        .containsPattern("departs from .*, and the record has '\\d+ -104 0 ");
    assertThat(tampered(record, "bulk 0x03 10", "bulk 0x03 11").refusal())
        .containsPattern("run.rec:\\d+: the transfer's endpoint, length and bytes disagree");
    assertThat(tampered(record, "enumerate", "suspend").refusal())
        .contains("'suspend' is no step of the USB host");
    assertThat(tampered(record, " -104 0", " gone").refusal()).contains("is no end of a USB");
  }

  private Command tampered(String record, String pattern, String replacement) throws IOException {
    Files.writeString(folder.resolve("run.rec"), record.replaceFirst(pattern, replacement));
    return replay();
  }

  @Test
  @Tag("slow")
  void gdbGoesBackThroughAClientsTransfersUnnoticed() throws Exception {
    try (Served run = recorded("--gdb", 0);
        GdbClient gdb = run.debug()) {
      gdb.send("c");
      try (UsbIpClient client = attached(portOf(run))) {
        client.ccid(POWER_ON);
        int pending = client.read(0x83, 0, 512);
        client.control(UsbIpServerTest.DEVICE_DESCRIPTOR);
        gdb.sendRaw("\3");
        gdb.receive();
        assertThat(gdb.ask("bc")).isEqualTo(GdbClient.BEGIN);
        gdb.send("c");
        client.expect(client.write(0x03, 0, UsbIpClient.HEX.parseHex(SLOT_STATUS)), 0);
        assertThat(client.expect(pending, 0).data()).startsWith(CARD_IS_ON);
        run.interrupt().expect(124);
      }
    }
    assertRepeats();
  }

  @Test
  @Tag("slow")
  void anUnplugOrARestoreEndsTheAttachmentAndTheDeviceComesBack() throws Exception {
    try (UsbIpServer server = UsbIpServer.listen(0);
        Sec2410 chip = token()) {
      server.attach(chip);
      Snapshot start = chip.snapshot();
      try (UsbIpClient client = during(chip, () -> attached(server.port()))) {
        int pending = client.read(0x83, 0, 512);
        during(chip, () -> client.control(UsbIpServerTest.DEVICE_DESCRIPTOR));
        chip.inject(Fault.parse("usb.unplug out=5ms"));
        during(chip, () -> client.expect(pending, -19));
        assertThat(during(chip, client::rest)).isEmpty();
      }
      try (UsbIpClient client = during(chip, () -> attached(server.port()))) {
        during(chip, () -> client.ccid(POWER_ON));
        chip.restore(start);
        assertThat(client.rest()).isEmpty();
      }
      try (UsbIpClient client = during(chip, () -> attached(server.port()))) {
        assertThat(during(chip, () -> client.ccid(SLOT_STATUS))).startsWith(CARD_IS_OFF);
      }
    }
  }

  @Test
  @Tag("slow")
  void aClientsTransfersDoNotOutliveARestoreOrTheServer() throws Exception {
    try (Sec2410 chip = token()) {
      Snapshot start = chip.snapshot();
      try (UsbIpServer server = UsbIpServer.listen(0)) {
        server.attach(chip);
        try (UsbIpClient client = reading(chip, server)) {
          assertThat(chip.snapshot().differences(start)).anyMatch(UsbIpRunTest::isOfATransfer);
          chip.restore(chip.snapshot());
          assertThat(client.rest()).isEmpty();
        }
        reading(chip, server).close();
      }
      assertThat(chip.snapshot().differences(start)).noneMatch(UsbIpRunTest::isOfATransfer);
    }
  }

  /** A client with a transfer that stays pending. */
  private static UsbIpClient reading(Sec2410 chip, UsbIpServer server) throws Exception {
    UsbIpClient client = during(chip, () -> attached(server.port()));
    client.read(0x83, 0, 512);
    during(chip, () -> client.control(UsbIpServerTest.DEVICE_DESCRIPTOR));
    return client;
  }

  private static boolean isOfATransfer(String field) {
    return field.contains(".transfers");
  }

  @Test
  @Tag("slow")
  void firmwareWithoutUsbGivesAnEmptyListAndNoImport() throws Exception {
    try (Served run = serve(Checkout.image("reader.elf"));
        UsbIpClient client = new UsbIpClient(portOf(run))) {
      client.requestImport("1-1");
      assertThat(UsbIpClient.HEX.formatHex(UsbIpClient.list(portOf(run)).array()))
          .isEqualTo("01 11 00 05 00 00 00 00 00 00 00 00");
      assertThat(client.importStatus()).isEqualTo(4);
    }
  }

  @Test
  @Tag("slow")
  void aDeviceThatFailsItsEnumerationIsTriedAgainForTheNextRequest() throws Exception {
    try (UsbIpServer server = UsbIpServer.listen(0);
        Sec2410 chip = token();
        UsbIpClient client = new UsbIpClient(server.port())) {
      server.attach(chip);
      chip.inject(Fault.parse("usb.crc part=token times=9"));
      client.requestImport("1-1"); // Before the run, or it might be the next request.
      assertThat(during(chip, client::importStatus)).isEqualTo(3);
      assertThat(during(chip, () -> UsbIpClient.list(server.port())).getInt(8)).isOne();
    }
  }

  @Test
  @SuppressWarnings("try") // What follows the close is the point.
  void aChipHasOneServerWhichNeedsAPortAndLeavesItRunning() {
    try (UsbIpServer server = UsbIpServer.listen(0);
        UsbIpServer other = UsbIpServer.listen(0);
        Sec2410 chip = token();
        Sec2410 bare = Sec2410.builder(Board.BARE_M3).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> server.attach(bare))
          .withMessage("the board has no USB port");
      server.attach(chip);
      assertThatIllegalStateException().isThrownBy(() -> other.attach(chip));
      chip.runFor(Duration.ofMillis(2));
      server.close();
      assertThatIllegalStateException().isThrownBy(() -> server.attach(chip));
      other.attach(chip);
      chip.runFor(Duration.ofMillis(2));
    }
  }
}
