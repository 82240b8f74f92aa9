package dev.sec2410;

import dev.sec2410.internal.peripherals.usbhost.BringUp;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.Port;
import dev.sec2410.internal.peripherals.usbhost.Setup;
import dev.sec2410.internal.peripherals.usbhost.client.UsbClient;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A USB 2.0 host on the chip's clock, whose cable is out at first. A call that needs the device
 * runs the chip until it has answered, and fails by a {@link UsbException}.
 *
 * <pre>{@code
 * UsbHost usb = chip.usb();
 * UsbDevice device = usb.enumerate();
 * byte[] status = usb.controlIn(0x80, 0, 0, 0, 2);
 * byte[] bootSector = usb.storage().disk(0).read(0, 1);
 * }</pre>
 *
 * <p>An endpoint is named by its address, such as 0x82. The host belongs to the chip, and a {@link
 * Snapshot} holds it.
 */
public final class UsbHost {
  /** A speed of the bus. */
  public enum Speed {
    /** 12 Mb/s. */
    FULL,
    /** 480 Mb/s. */
    HIGH
  }

  final UsbControl control;
  private final HostController controller;
  private final @Nullable Duration timeout;

  UsbHost(UsbControl control, @Nullable Duration timeout) {
    this.control = control;
    this.timeout = timeout;
    controller = control.controller();
  }

  /**
   * Returns the same host, which gives each transfer, and the device's connect, this long. The
   * usual time is 5 s, or the chip's limit if that is less.
   */
  public UsbHost within(Duration chipTime) {
    return new UsbHost(control, Sec2410.requireNotNegative(chipTime));
  }

  /**
   * Plugs the cable in, if it is out, and takes no time. While the chip runs on, the host
   * enumerates the device by itself, and again after each connect and reset.
   */
  public void plug() {
    change(
        () -> {
          if (controller.port().phase() == Port.Phase.UNPLUGGED
              || controller.bringUp().phase() == BringUp.Phase.OFF) {
            controller.bringUp().start();
          }
        });
  }

  /** Pulls the cable out, and takes no time. */
  public void unplug() {
    change(controller.port()::unplug);
  }

  /** Sets the fastest speed that the host offers from its next reset on. At first that is high. */
  public void offer(Speed fastest) {
    var speed = dev.sec2410.internal.peripherals.usblink.Speed.valueOf(fastest.name());
    change(() -> controller.port().offer(speed));
  }

  /** Plugs the cable in or resets the bus, sets the first configuration, and reads the strings. */
  public UsbDevice enumerate() {
    return call(client -> new UsbDevice(client.enumerate(), controller.bringUp()));
  }

  /** As {@link #offer} and then {@link #enumerate()}. */
  public UsbDevice enumerate(Speed fastest) {
    offer(fastest);
    return enumerate();
  }

  /** Waits for the host to have enumerated the device by itself, and reads the strings. */
  public UsbDevice device() {
    return call(client -> new UsbDevice(client.describe(), controller.bringUp()));
  }

  /** Resets the bus, and waits until the host has configured the device again, if it had before. */
  public void reset() {
    run(UsbClient::reset);
  }

  /**
   * Plugs the cable in if it is out, resets the bus, and leaves the device at address 0. The host
   * follows the caller's own standard requests, and makes none until {@link #plug} or {@link
   * #enumerate()}.
   */
  public void resetOnly() {
    run(UsbClient::resetOnly);
  }

  /** Stops the frames. The device notices that once the chip has run for 3 ms more. */
  public void suspend() {
    run(UsbClient::suspend);
  }

  /** Ends a suspend, if there is one, and waits until transfers can run. */
  public void resume() {
    run(UsbClient::resume);
  }

  /** Returns whether the bus is suspended. A remote wake-up ends that too. */
  public boolean isSuspended() {
    return controller.port().phase() == Port.Phase.SUSPENDED;
  }

  /**
   * Makes a request that reads up to a length.
   *
   * @throws IllegalArgumentException unless bit 7 of the type is set
   */
  public byte[] controlIn(int requestType, int request, int value, int index, int length) {
    Setup setup = setup(true, new Setup(requestType, request, value, index, length));
    return call(client -> client.control(setup));
  }

  /**
   * Makes a request that sends data, or has none.
   *
   * @throws IllegalArgumentException if bit 7 of the type is set
   */
  public void controlOut(int requestType, int request, int value, int index, byte... data) {
    Setup setup = setup(false, new Setup(requestType, request, value, index, data.length));
    run(client -> client.control(setup, data));
  }

  private static Setup setup(boolean in, Setup setup) {
    if (setup.isIn() != in) {
      throw new IllegalArgumentException(
          setup + (in ? " writes: use controlOut" : " reads: use controlIn"));
    }
    return setup;
  }

  /** Reads from a bulk or interrupt endpoint, up to a length or a short packet. */
  public byte[] read(int endpoint, int length) {
    return call(client -> client.read(endpoint, length));
  }

  /** Writes to a bulk or interrupt endpoint. Only an empty array makes a zero-length packet. */
  public void write(int endpoint, byte[] data) {
    run(client -> client.write(endpoint, data));
  }

  /** Starts a {@link #read}, which goes on whenever the chip runs. */
  public UsbTransfer startRead(int endpoint, int length) {
    return call(client -> new UsbTransfer(this, client.startRead(endpoint, length)));
  }

  /** Starts a {@link #write}, likewise. */
  public UsbTransfer startWrite(int endpoint, byte[] data) {
    return call(client -> new UsbTransfer(this, client.startWrite(endpoint, data)));
  }

  /** Clears an endpoint's halt, after which both sides go on with DATA0. */
  public void clearHalt(int endpoint) {
    run(client -> client.clearHalt(endpoint));
  }

  /** Returns the client of the device's mass storage, with this host's time-out. */
  public UsbStorage storage() {
    return new UsbStorage(this);
  }

  /**
   * Returns the client of the boot ROM's update mode, with this host's time-out.
   *
   * @throws IllegalArgumentException unless the chip starts in this project's boot ROM
   */
  public Bootloader bootloader() {
    return new Bootloader(this);
  }

  <T> T call(Function<UsbClient, T> action) {
    return control.call(timeout, action);
  }

  void run(Consumer<UsbClient> action) {
    call(
        client -> {
          action.accept(client);
          return client;
        });
  }

  private void change(Runnable change) {
    control.chip.control.requireIdle();
    control.chip.change("the USB cable", 0, false, tick -> change.run());
  }
}
