package dev.sec2410;

/**
 * Faults of the USB cable and its host. All but {@link #unplug} can be confined {@code
 * with("endpoint", 0x82)}.
 */
public final class UsbFaults {
  private UsbFaults() {}

  /** {@code usb.crc}: a data packet arrives with a bad CRC, or a token {@code with} that part. */
  public static Fault crc() {
    return Fault.parse("usb.crc");
  }

  /** {@code usb.lost-handshake}: a data packet's ACK or NYET is lost, so it is sent again. */
  public static Fault lostHandshake() {
    return Fault.parse("usb.lost-handshake");
  }

  /** {@code usb.unplug}: the cable is pulled out. */
  public static Fault unplug() {
    return Fault.parse("usb.unplug");
  }

  /** {@code usb.reset}: the host resets the bus just before a data packet would end. */
  public static Fault reset() {
    return Fault.parse("usb.reset");
  }

  /** {@code usb.malformed-cbw}: a CBW arrives with a wrong signature, or another {@code flaw}. */
  public static Fault malformedCbw() {
    return Fault.parse("usb.malformed-cbw");
  }
}
