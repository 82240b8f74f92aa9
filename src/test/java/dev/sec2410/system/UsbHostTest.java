package dev.sec2410.system;

import static dev.sec2410.system.UsbBench.SLOT_STATUS;
import static dev.sec2410.system.UsbBench.blocks;
import static dev.sec2410.system.UsbBench.failure;
import static dev.sec2410.system.UsbBench.token;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.sec2410.Engine;
import dev.sec2410.Fault;
import dev.sec2410.InjectedFault;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Trace;
import dev.sec2410.UsbDevice;
import dev.sec2410.UsbDisk;
import dev.sec2410.UsbException.Reason;
import dev.sec2410.UsbHost;
import dev.sec2410.UsbHost.Speed;
import dev.sec2410.UsbStorage;
import dev.sec2410.UsbStorage.Status;
import dev.sec2410.UsbTransfer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The USB host and its mass-storage client, as users reach them. */
class UsbHostTest {
  private final Sec2410 chip = token().build();
  private final UsbHost usb = chip.usb();

  @AfterEach
  void close() {
    chip.close();
  }

  /** USB 2.0, 5.8.3, gives bulk packets 512 bytes at high speed, and at most 64 at full. */
  @ParameterizedTest
  @CsvSource({"HIGH, 070502020002", "FULL, 070502024000"})
  void itEnumeratesAtEitherSpeed(Speed speed, String bulkOut) {
    UsbDevice device = usb.enumerate(speed);
    assertThat(device.speed()).isEqualTo(speed);
    assertThat(device.toString()).startsWith("1209:0001 at ");
    assertThat(device.manufacturer()).isEqualTo("SEC2410 emulator");
    assertThat(device.interfaceClasses()).containsExactly(0x08, 0x0B);
    assertThat(device.deviceDescriptor()).isEqualTo(usb.controlIn(0x80, 6, 0x0100, 0, 64));
    assertThat(HexFormat.of().formatHex(device.configurationDescriptor())).contains(bulkOut);
  }

  @Test
  void aPluggedHostEnumeratesByItselfAndFollowsTheBus() {
    UsbDisk disk = usb.storage().disk(0);
    assertThat(failure(Reason.NO_DEVICE, disk::isReady)).hasMessageContaining("Enumerate it");
    usb.plug();
    assertThat(chip.cycles()).isZero();
    assertThat(disk.isReady()).isTrue();

    usb.suspend();
    chip.runFor(Duration.ofMillis(5));
    assertThat(usb.isSuspended()).isTrue();
    UsbHost hasty = usb.within(Duration.ofMillis(1));
    assertThat(failure(Reason.TIMEOUT, () -> hasty.clearHalt(2))).hasMessageContaining("suspended");
    usb.resume();
    assertThat(disk.isReady()).isTrue();

    usb.offer(Speed.FULL);
    usb.reset();
    assertThat(usb.device().speed()).isEqualTo(Speed.FULL);
    usb.unplug();
    assertThat(failure(Reason.NO_DEVICE, hasty::device)).hasMessageContaining("unplugged");
  }

  @Test
  void aTestCanEnumerateByItsOwnRequests() {
    usb.resetOnly();
    usb.controlOut(0x00, 5, 77, 0);
    assertThat(usb.controlIn(0x80, 8, 0, 0, 1)).containsExactly(0);
    usb.controlIn(0x80, 6, 0x0200, 0, 255);
    usb.controlOut(0x00, 9, 1, 0);
    usb.write(0x03, SLOT_STATUS);
    assertThat(usb.read(0x83, 64)).startsWith(0x81, 0, 0, 0, 0, 0, 7);
  }

  @Test
  void transfersStallTimeOutAndStayPending() {
    usb.enumerate();
    usb.controlOut(0x02, 3, 0, 0x83);
    failure(Reason.STALLED, () -> usb.read(0x83, 64));
    usb.clearHalt(0x83);
    failure(Reason.UNSUPPORTED, () -> usb.read(0x85, 64));
    assertThatIllegalArgumentException().isThrownBy(() -> usb.controlIn(0x00, 9, 1, 0, 0));

    long start = chip.cycles();
    failure(Reason.TIMEOUT, () -> usb.within(Duration.ofMillis(2)).read(0x83, 64));
    assertThat(chip.cycles() - start).isBetween(120_000L, 121_000L);

    usb.startRead(0x83, 64).cancel();
    UsbTransfer answer = usb.startRead(0x83, 64);
    chip.runFor(Duration.ofMillis(1));
    assertThat(answer.isPending()).isTrue();
    usb.write(0x03, SLOT_STATUS);
    assertThat(answer.await()).hasSize(10);
    assertThatIllegalStateException().isThrownBy(answer::await);
  }

  /** CCID 1.1, 6.3.1: the slot has changed, and is empty. */
  @Test
  void anInterruptEndpointIsRead() {
    usb.enumerate();
    assertThat(usb.read(0x81, 8)).containsExactly(0x50, 0x03);
    chip.cardSlot().remove();
    assertThat(usb.read(0x81, 8)).containsExactly(0x50, 0x02);
  }

  @Test
  void aDiskMovesBlocksInCommandsOfAnySize() {
    usb.enumerate();
    UsbDisk disk = usb.storage().disk(0);
    assertThat(usb.storage().luns()).isEqualTo(2);
    assertThat(disk.inquiry().removable()).isTrue();
    assertThat(disk.blocks() * disk.blockSize()).isEqualTo(1 << 20);

    InjectedFault third = chip.inject(Fault.parse("usb.crc usb.cbw=3"));
    InjectedFault fourth = chip.inject(Fault.parse("usb.crc usb.cbw=4").optional());
    disk.withCommandSize(1024).withLongCommands().write(3, blocks(5));
    assertThat(List.of(third.firings(), fourth.firings())).containsExactly(1L, 0L);
    assertThat(chip.sdSlot(1).read(3, 5)).isEqualTo(blocks(5));
    assertThat(disk.read(3, 5)).isEqualTo(blocks(5));
    assertThat(disk.withCommandSize(1).read(3, 5)).isEqualTo(blocks(5));

    disk.commandOut(new byte[] {0x2A, 0, 0, 0, 0, 9, 0, 0, 1, 0}, blocks(1));
    assertThat(disk.commandIn(new byte[] {0x28, 0, 0, 0, 0, 9, 0, 0, 1, 0}, 512))
        .isEqualTo(blocks(1));
    assertThat(failure(Reason.COMMAND_FAILED, () -> disk.read(2048, 1)).sense())
        .hasValue(new UsbDisk.Sense(5, 0x21, 0));
    assertThat(usb.storage().disk(1).isReady()).isFalse();
  }

  @Test
  void aBareExchangeShowsTheTransport() {
    usb.enumerate();
    UsbStorage storage = usb.storage();
    byte[] inquiry = {0x12, 0, 0, 0, 36, 0};
    UsbStorage.Exchange more = storage.exchange(storage.cbw(0, true, 64, inquiry));
    assertThat(more.status()).isEqualTo(Status.PASSED);
    assertThat(more.data()).hasSize(36);
    assertThat(more.residue()).isEqualTo(64 - 36);

    byte[] cut = Arrays.copyOf(storage.cbw(0, false, 0, new byte[6]), 30);
    assertThat(storage.exchange(cut).status()).isEqualTo(Status.CSW_STALLED);
    storage.resetRecovery();
    byte[] unknown = storage.cbw(0, false, 0, new byte[] {(byte) 0xFF, 0, 0, 0, 0, 0});
    assertThat(storage.exchange(unknown).status()).isEqualTo(Status.FAILED);
    assertThat(storage.disk(0).sense()).isEqualTo(new UsbDisk.Sense(5, 0x20, 0));
  }

  @Test
  @Tag("slow")
  void aSnapshotInMidTransferGoesOnToTheSameCycleOnEitherEngine(@TempDir Path folder) {
    usb.enumerate();
    assertThat(usb.storage().disk(0).isReady()).isTrue();
    byte[] write = {0x2A, 0, 0, 0, 0, 0, 0, 0, 64, 0};
    usb.write(0x02, usb.storage().cbw(0, false, 64 * 512, write));
    UsbTransfer data = usb.startWrite(0x02, blocks(64));
    chip.runFor(Duration.ofNanos(300_000));
    assertThat(data.isPending()).isTrue();
    Snapshot middle = chip.snapshot();
    middle.save(folder.resolve("middle.snap"));
    Snapshot end = finishWrite(chip);
    assertThat(data.isPending()).isFalse();

    chip.restore(middle);
    assertThat(data.isPending()).isTrue();
    assertThat(finishWrite(chip).differences(end)).isEmpty();
    for (Engine engine : Engine.values()) {
      try (Sec2410 other = token().engine(engine).build()) {
        other.restore(Snapshot.read(folder.resolve("middle.snap")));
        finishWrite(other);
        assertThat(other.cycles()).isEqualTo(chip.cycles());
      }
    }
  }

  private static Snapshot finishWrite(Sec2410 chip) {
    assertThat(chip.usb().read(0x82, 13)).endsWith(0, 0, 0, 0, 0);
    assertThat(chip.usb().storage().disk(0).read(0, 64)).isEqualTo(blocks(64));
    return chip.snapshot();
  }

  @Test
  @Tag("slow")
  void bothEnginesWriteTheSameCapture(@TempDir Path folder) {
    for (Engine engine : Engine.values()) {
      try (Sec2410 other = token().engine(engine).build()) {
        Trace.usb(other, folder.resolve(engine.name()));
        other.usb().enumerate();
        other.usb().storage().disk(0).write(0, blocks(16));
        ReaderHost.overUsb(other).connect();
      }
    }
    assertThat(folder.resolve("JVM")).hasSameBinaryContentAs(folder.resolve("UNICORN"));
    assertThat(folder.resolve("JVM").toFile()).size().isGreaterThan(16 * 512);
  }

  @Test
  @Tag("slow")
  void aDebuggerGoesBackThroughItsCalls() throws Exception {
    Debugged.Driver<Long> test =
        (debugged, server) -> {
          debugged.usb().enumerate();
          byte[] data = blocks(2);
          debugged.usb().storage().disk(0).write(0, data);
          Arrays.fill(data, (byte) 0);
          ReaderHost.overUsb(debugged).connect();
          debugged.runFor(Duration.ofMillis(1));
          server.halt("look");
          assertThat(debugged.usb().storage().disk(0).read(0, 2)).isEqualTo(blocks(2));
          return debugged.cycles();
        };
    try (Debugged<Long> run = new Debugged<>(token(), test);
        GdbClient gdb = run.connect()) {
      assertThat(gdb.ask("c")).startsWith("T06");
      long end = gdb.cycles();
      gdb.runTo("bc", chip.addressOf("ccid_receive"));
      assertThat(gdb.cycles()).isBetween(end - 6_000_000, end - 1);
      gdb.runTo("c", chip.addressOf("usb_send"));
      assertThat(gdb.ask("c")).startsWith("T06");
      assertThat(gdb.cycles()).isEqualTo(end);
      gdb.send("c");
      assertThat(run.result()).isEqualTo(Debugged.alone(token(), test));
    }
  }

  @Test
  void firmwareWithoutUsbFailsClearly() {
    try (Sec2410 idle = Checkout.builder("echo.elf").limit(Duration.ofMillis(50)).build();
        Sec2410 brief = Checkout.builder("hello.elf").build()) {
      assertThat(failure(Reason.NO_DEVICE, idle.usb()::enumerate))
          .hasMessageContaining("No USB device connected within 150");
      assertThat(failure(Reason.FIRMWARE_ENDED, brief.usb()::enumerate))
          .hasMessageContaining("ended its test");
    }
  }
}
