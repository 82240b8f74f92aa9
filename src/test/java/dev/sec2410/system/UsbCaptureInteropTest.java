package dev.sec2410.system;

import static dev.sec2410.system.UsbBench.blocks;
import static dev.sec2410.system.UsbBench.token;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Trace;
import dev.sec2410.UsbDisk;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark's dissectors read what the host and the token have said to each other. */
@Tag("interop")
class UsbCaptureInteropTest {
  @TempDir private Path folder;

  private String tshark(String filter) throws IOException, InterruptedException {
    return Command.outside(folder, "tshark", "-n", "-r", "token.pcap", "-V", "-Y", filter)
        .expect(0)
        .out();
  }

  @Test
  void tsharkDecodesDescriptorsScsiAndCcid() throws Exception {
    try (Sec2410 chip = token().build()) {
      Trace.usb(chip, folder.resolve("token.pcap"));
      chip.usb().enumerate();
      UsbDisk disk = chip.usb().storage().disk(0);
      disk.inquiry();
      disk.write(100, blocks(3));
      disk.read(100, 3);
      chip.usb().storage().disk(1).isReady();
      ReaderHost reader = ReaderHost.overUsb(chip);
      reader.connect();
      reader.transmit("00 A4 00 0C 02 00 01");
    }
    assertThat(tshark("usb"))
        .contains("bString: SEC2410 emulator", "bInterfaceClass: Mass Storage (0x08)")
        .contains("SMART CARD DEVICE CLASS DESCRIPTOR", "TPDU level exchanges")
        .contains("Product Id: Plain disk", "Write(10)", "Read(10)", "Medium Not Present")
        .contains("Logical Block Address (LBA): 100", "Transfer Length: 3")
        .contains("PC_to_RDR_IccPowerOn", "PC_to_RDR_XfrBlock", "RDR_to_PC_DataBlock");
    assertThat(tshark("usb.endpoint_address == 0x81 && usb.data_len == 2"))
        .contains("URB_INTERRUPT");
    assertThat(tshark("_ws.malformed || _ws.expert.severity == error")).isEmpty();
  }
}
