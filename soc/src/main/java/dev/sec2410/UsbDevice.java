package dev.sec2410;

import dev.sec2410.internal.peripherals.usbhost.BringUp;
import dev.sec2410.internal.peripherals.usbhost.client.UsbClient;
import java.util.List;
import java.util.Locale;

/** What a {@link UsbHost} has learnt by enumerating. A string that is not named is empty. */
public final class UsbDevice {
  private final UsbClient.Enumerated found;
  private final byte[] deviceDescriptor;
  private final byte[] configurationDescriptor;

  UsbDevice(UsbClient.Enumerated found, BringUp bringUp) {
    this.found = found;
    deviceDescriptor = bringUp.deviceDescriptor();
    configurationDescriptor = bringUp.configurationDescriptor();
  }

  /** Returns the speed that the reset has agreed. */
  public UsbHost.Speed speed() {
    return UsbHost.Speed.valueOf(found.speed().name());
  }

  /** Returns idVendor. */
  public int vendorId() {
    return found.device().vendorId();
  }

  /** Returns idProduct. */
  public int productId() {
    return found.device().productId();
  }

  /** Returns the string of iManufacturer, in the device's first language. */
  public String manufacturer() {
    return found.manufacturer();
  }

  /** Returns the string of iProduct. */
  public String product() {
    return found.product();
  }

  /** Returns the string of iSerialNumber. */
  public String serialNumber() {
    return found.serialNumber();
  }

  /** Returns each interface's bInterfaceClass, such as 0x08 for mass storage. */
  public List<Integer> interfaceClasses() {
    return found.configuration().settings().stream()
        .filter(setting -> setting.alternate() == 0)
        .map(setting -> setting.classCode().base())
        .toList();
  }

  /** Returns the 18 bytes of the device descriptor. */
  public byte[] deviceDescriptor() {
    return deviceDescriptor.clone();
  }

  /** Returns the first configuration's descriptor, with all that follow it. */
  public byte[] configurationDescriptor() {
    return configurationDescriptor.clone();
  }

  /** Such as {@code 1209:0001 at high speed}. */
  @Override
  public String toString() {
    String speed = speed().name().toLowerCase(Locale.ROOT);
    return String.format(Locale.ROOT, "%04X:%04X at %s speed", vendorId(), productId(), speed);
  }
}
