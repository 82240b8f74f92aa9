package dev.sec2410;

import dev.sec2410.internal.soc.BootRejection;
import java.util.Arrays;
import java.util.List;

/** The host's side of USB DFU 1.1, for our boot ROM, whose interfaces are its targets. */
final class DfuClient {
  private static final List<Integer> INTERFACES = List.of(0xFE, 0xFE, 0xFE, 0xFE);
  private static final int TRANSFER_SIZE = 256;

  private static final int CLASS_OUT = 0x21;
  private static final int CLASS_IN = 0xA1;
  private static final int VENDOR_IN = 0xC1;
  private static final int DETACH = 0;
  private static final int DNLOAD = 1;
  private static final int GETSTATUS = 3;
  private static final int CLRSTATUS = 4;
  private static final int ABORT = 6;
  private static final int GET_REPORT = 0;

  private static final int STATUS_BYTES = 6;
  private static final int STATE_OFFSET = 4;
  private static final int REPORT_BYTES = 5;
  private static final int IDLE = 2;
  private static final int DNLOAD_IDLE = 5;
  private static final int ERROR = 10;

  private final UsbHost usb;

  /** Waits for the device, and ends whatever an earlier host has left unfinished. */
  DfuClient(UsbHost usb) {
    this.usb = usb;
    UsbDevice device = usb.device();
    if (!device.interfaceClasses().equals(INTERFACES)) {
      throw new UsbException(
          UsbException.Reason.UNSUPPORTED, "The device is not the boot ROM in update mode.");
    }
    int state = state(0);
    if (state != IDLE) {
      usb.controlOut(CLASS_OUT, state == ERROR ? CLRSTATUS : ABORT, 0, 0);
    }
  }

  void download(Bootloader.Target target, byte[] file) {
    int index =
        switch (target) {
          case SPI -> 0;
          case SD1 -> 1;
          case SD2 -> 2;
          case RAM -> 3;
        };
    if (file.length == 0) {
      throw new IllegalArgumentException("the image is empty");
    }
    int pieces = (file.length + TRANSFER_SIZE - 1) / TRANSFER_SIZE;
    for (int piece = 0; piece <= pieces; piece++) {
      int start = Math.min(piece * TRANSFER_SIZE, file.length);
      byte[] data = Arrays.copyOfRange(file, start, Math.min(start + TRANSFER_SIZE, file.length));
      usb.controlOut(CLASS_OUT, DNLOAD, piece & 0xFFFF, index, data);
      if (state(index) != (piece == pieces ? IDLE : DNLOAD_IDLE)) {
        int rejection = ask(VENDOR_IN, GET_REPORT, index, REPORT_BYTES)[REPORT_BYTES - 1] & 0xFF;
        throw new UsbException(
            UsbException.Reason.COMMAND_FAILED,
            "The download to " + target + " " + BootRejection.describe(rejection) + ".");
      }
    }
  }

  void detach() {
    usb.controlOut(CLASS_OUT, DETACH, 0, 0);
  }

  private int state(int index) {
    return ask(CLASS_IN, GETSTATUS, index, STATUS_BYTES)[STATE_OFFSET];
  }

  private byte[] ask(int type, int request, int index, int length) {
    byte[] answer = usb.controlIn(type, request, 0, index, length);
    if (answer.length != length) {
      throw new UsbException(
          UsbException.Reason.PROTOCOL_ERROR,
          "The device has answered with " + answer.length + " bytes, not " + length + ".");
    }
    return answer;
  }
}
