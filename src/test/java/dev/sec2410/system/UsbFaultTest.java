package dev.sec2410.system;

import static dev.sec2410.system.UsbBench.blocks;
import static dev.sec2410.system.UsbBench.failure;
import static dev.sec2410.system.UsbBench.token;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.Fault;
import dev.sec2410.InjectedFault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.UsbDisk;
import dev.sec2410.UsbException.Reason;
import dev.sec2410.UsbFaults;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of USB's faults strikes the token, and the host recovers or reports it. */
class UsbFaultTest {
  private final Sec2410 chip = token().build();
  private final UsbDisk disk = chip.usb().storage().disk(0);

  UsbFaultTest() {
    chip.usb().enumerate();
    disk.blockSize();
  }

  @AfterEach
  void close() {
    chip.close();
  }

  private void roundTrip() {
    disk.write(0, blocks(4));
    assertThat(chip.sdSlot(1).read(0, 4)).isEqualTo(blocks(4));
    assertThat(disk.read(0, 4)).isEqualTo(blocks(4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "usb.crc part=to-device usb.packet=3",
        "usb.crc part=from-device times=2",
        "usb.crc part=token",
        "usb.lost-handshake sender=device usb.packet=3",
        "usb.lost-handshake sender=host usb.cbw=2",
        "usb.lost-handshake sender=host"
      })
  void theWireRecoversAndNoDataIsLostOrDoubled(String fault) {
    InjectedFault injected = chip.inject(Fault.parse(fault));
    roundTrip();
    assertThat(injected.firings()).isPositive();
  }

  /** The host has to PING before it repeats the CBW, and the token has no buffer during a read. */
  @Test
  void aLostHandshakeThatEndsAStageCostsATimeOutAndAResetRecovery() {
    chip.inject(UsbFaults.lostHandshake().with("sender", "device"));
    failure(Reason.TIMEOUT, () -> disk.read(0, 4));
    roundTrip();
  }

  @Test
  void theThirdErrorInARowIsReported() {
    chip.inject(UsbFaults.crc().with("endpoint", 0x82).times(3));
    assertThat(failure(Reason.TRANSFER_ERROR, () -> disk.read(0, 4)))
        .hasMessageContaining("bad CRC");
    roundTrip();
  }

  @Test
  void afterAResetInMidTransferTheHostEnumeratesAgain() {
    chip.inject(UsbFaults.reset().with("usb.packet", 3));
    assertThat(failure(Reason.TRANSFER_ERROR, this::roundTrip)).hasMessageContaining("bus reset");
    roundTrip();
  }

  @Test
  void andAfterTheCableWasOut() {
    chip.inject(UsbFaults.unplug().with("out", Duration.ofMillis(10)).with("usb.packet", 3));
    failure(Reason.NO_DEVICE, this::roundTrip);
    roundTrip();
  }

  @Test
  void aMalformedCbwGetsAResetRecovery() {
    chip.inject(UsbFaults.malformedCbw());
    assertThat(failure(Reason.PROTOCOL_ERROR, () -> disk.read(0, 1)))
        .hasMessageContaining("stalled the CSW twice");
    roundTrip();
  }

  /** A WRITE of two blocks has four data packets, with its CBW and its CSW. */
  @Test
  @Tag("slow")
  void aCampaignSweepsThemOverThePackets() {
    Sweep packets = Sweep.values("usb.packet", 1, 4);
    CampaignResult result =
        Campaign.of(token())
            .setUp(
                other -> {
                  other.usb().enumerate();
                  other.usb().storage().disk(0).blockSize();
                })
            .steps(other -> other.usb().storage().disk(0).write(0, blocks(2)))
            .sweep(UsbFaults.crc(), packets)
            .sweep(UsbFaults.reset(), packets)
            .jobs(1)
            .run();
    assertThat(result.runs()).hasSize(8);
    assertThat(result.findings())
        .hasSize(4)
        .allMatch(run -> run.fault().toString().startsWith("usb.reset"))
        .allMatch(run -> run.outcome().equals(CampaignResult.WRONG_RESULT));
  }
}
