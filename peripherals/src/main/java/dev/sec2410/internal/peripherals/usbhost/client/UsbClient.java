package dev.sec2410.internal.peripherals.usbhost.client;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.usbhost.BringUp;
import dev.sec2410.internal.peripherals.usbhost.Descriptors;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.HostOptions;
import dev.sec2410.internal.peripherals.usbhost.Port;
import dev.sec2410.internal.peripherals.usbhost.Setup;
import dev.sec2410.internal.peripherals.usbhost.Transfer;
import dev.sec2410.internal.peripherals.usbhost.TransferStatus;
import dev.sec2410.internal.peripherals.usbhost.TransferType;
import dev.sec2410.internal.peripherals.usbhost.UsbFailure;
import dev.sec2410.internal.peripherals.usblink.Speed;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.function.Supplier;

/** Enumeration, transfers and standard requests that wait. They fail by a {@link UsbFailure}. */
public final class UsbClient {
  /** A device with the strings that it names. One that it does not name is empty. */
  public record Enumerated(
      Speed speed,
      Descriptors.Device device,
      Descriptors.Configuration configuration,
      String manufacturer,
      String product,
      String serialNumber) {}

  private static final int MOST_STRING_BYTES = 255;

  final HostController controller;
  final ClientState state;
  private final Waiting waiting;

  public UsbClient(HostController controller, Waiting waiting, ClientState state) {
    this.controller = controller;
    this.waiting = waiting;
    this.state = state;
  }

  /** Plugs the cable or resets the bus, configures the device, and reads its strings. */
  public Enumerated enumerate() {
    change(controller.bringUp()::start);
    awaitConfigured();
    return describe();
  }

  /** Waits for a bring-up that is under way, and reads the device's strings. */
  public Enumerated describe() {
    Descriptors.Device device = device();
    boolean named = (device.manufacturer() | device.product() | device.serialNumber()) != 0;
    int language = named ? languages().get(0) : 0;
    return new Enumerated(
        controller.port().speed(),
        device,
        configuration(),
        string(device.manufacturer(), language),
        string(device.product(), language),
        string(device.serialNumber(), language));
  }

  /** Waits for a bring-up that has been started, as after a reconnect or a reset. */
  public void awaitConfigured() {
    BringUp bringUp = controller.bringUp();
    HostOptions options = controller.options();
    long limit = state.timeoutTicks + options.debounceTicks();
    if (!waiting.until(() -> bringUp.phase() != BringUp.Phase.WAITING, after(limit))) {
      throw notConnected(limit);
    }
    // Each request has a limit of its own. This one is for a device that keeps reconnecting.
    limit += 3 * (options.resetTicks() + options.recoveryTicks() + options.addressTicks());
    limit += 6 * options.requestTicks();
    waiting.until(
        () ->
            bringUp.phase() != BringUp.Phase.WAITING
                && bringUp.phase() != BringUp.Phase.ENUMERATING,
        after(limit));
    switch (bringUp.phase()) {
      case CONFIGURED -> {}
      case FAILED ->
          throw new UsbFailure(bringUp.failureKind(), "Enumeration failed. " + bringUp.failure());
      case OFF -> throw notEnumerated();
      default ->
          throw new UsbFailure(
              UsbFailure.Kind.NO_DEVICE,
              "The device was not configured within "
                  + Ticks.format(limit)
                  + ": it disconnected during its enumeration, or the bus was suspended.");
    }
  }

  private UsbFailure notConnected(long limit) {
    return new UsbFailure(
        UsbFailure.Kind.NO_DEVICE,
        controller.port().phase() == Port.Phase.UNPLUGGED
            ? "The USB cable is unplugged."
            : "No USB device connected within "
                + Ticks.format(limit)
                + ". The firmware must attach to the bus once VBUS is there, and stay attached.");
  }

  private static UsbFailure notEnumerated() {
    return new UsbFailure(
        UsbFailure.Kind.NO_DEVICE, "No USB device is configured. Enumerate it first.");
  }

  private BringUp configured() {
    if (controller.bringUp().phase() != BringUp.Phase.CONFIGURED) {
      awaitConfigured();
    }
    return controller.bringUp();
  }

  /** As the bring-up has read it. It waits for one that is under way. */
  public Descriptors.Device device() {
    return Descriptors.device(configured().deviceDescriptor());
  }

  /** Likewise. */
  public Descriptors.Configuration configuration() {
    return Descriptors.configuration(configured().configurationDescriptor());
  }

  /** Resets the bus, and waits until transfers can run, or the device is configured again. */
  public void reset() {
    if (!isConnected()) {
      throw new UsbFailure(UsbFailure.Kind.NO_DEVICE, "No USB device is connected.");
    }
    change(controller.port()::reset);
    if (controller.bringUp().phase() == BringUp.Phase.OFF) {
      awaitEnabled(controller.options().resetTicks());
    } else {
      awaitConfigured();
    }
  }

  /** Plugs the cable if it is out, resets the device, and leaves its enumeration to the caller. */
  public void resetOnly() {
    change(controller.bringUp()::stop);
    change(controller.port()::plug);
    long limit = state.timeoutTicks + controller.options().debounceTicks();
    if (!waiting.until(this::isConnected, after(limit))) {
      throw notConnected(limit);
    }
    reset();
  }

  private boolean isConnected() {
    return controller.port().phase().compareTo(Port.Phase.CONNECTED) >= 0;
  }

  /** Stops the frames, once any enumeration, reset or resume is over. */
  public void suspend() {
    Port port = controller.port();
    awaitBringUp();
    if (port.phase() != Port.Phase.SUSPENDED) {
      awaitEnabled(controller.options().resetTicks());
      change(port::suspend);
      waiting.until(() -> port.phase() != Port.Phase.ENABLED, after(state.timeoutTicks));
    }
  }

  /** Ends a suspend if there is one, and waits until transfers can run. */
  public void resume() {
    change(controller.port()::resume);
    awaitEnabled(controller.options().resumeTicks());
  }

  private void awaitEnabled(long signalTicks) {
    Port port = controller.port();
    long limit = signalTicks + controller.options().recoveryTicks() + state.timeoutTicks;
    waiting.until(
        () -> port.phase() == Port.Phase.ENABLED || !port.phase().takesTransfers(), after(limit));
    if (port.phase() != Port.Phase.ENABLED) {
      throw new UsbFailure(UsbFailure.Kind.NO_DEVICE, "The USB device is not on the bus.");
    }
  }

  private long after(long ticks) {
    return Math.min(waiting.now() + ticks, Ticks.NEVER);
  }

  private void change(Runnable change) {
    waiting.change(change, 0);
  }

  /** Submits a transfer, and returns its number. A debugger's replay asks for another like it. */
  public long start(Supplier<Transfer> maker) {
    // Made outside the change, which must not fail for a bad argument.
    Transfer first = maker.get();
    Queue<Transfer> made = new ArrayDeque<>(List.of(first));
    long[] number = new long[1];
    waiting.change(
        () -> number[0] = controller.submit(made.isEmpty() ? maker.get() : made.remove()),
        first.isIn() ? 0 : first.length());
    return number[0];
  }

  /** Forgets a transfer that was started, after cancelling it if need be. */
  public void release(long number) {
    change(() -> controller.release(number));
  }

  /** Runs a transfer, and returns it however it has ended. Only a time-out fails. */
  public Transfer attempt(Supplier<Transfer> maker) {
    return outcome(start(maker));
  }

  /** Waits for a transfer that was started and must complete, and releases it. */
  public Transfer finish(long number) {
    Transfer result = outcome(number);
    if (result.status() != TransferStatus.COMPLETED) {
      throw UsbFailure.of(result);
    }
    return result;
  }

  private Transfer outcome(long number) {
    try {
      waiting.until(() -> !isPending(number), after(state.timeoutTicks));
      Transfer result = controller.transfer(number);
      if (result == null) {
        throw new UsbFailure(
            UsbFailure.Kind.TRANSFER_ERROR, "The chip went back to before the USB transfer.");
      } else if (!result.isPending()) {
        return result;
      } else if (controller.port().phase() == Port.Phase.SUSPENDED) {
        throw new UsbFailure(
            UsbFailure.Kind.TIMEOUT,
            "The bus is suspended, so " + result.describe() + " could not run. Resume it first.");
      }
      UsbFailure late = UsbFailure.timeout(result, state.timeoutTicks);
      // Its last packet may be on the wire, and must not be lost.
      change(() -> controller.cancel(number));
      waiting.until(() -> !isPending(number), after(Ticks.PER_MILLISECOND * 3));
      result = controller.transfer(number);
      if (result == null || result.status() != TransferStatus.COMPLETED) {
        throw late;
      }
      return result;
    } finally {
      release(number);
    }
  }

  private boolean isPending(long number) {
    Transfer transfer = controller.transfer(number);
    return transfer != null && transfer.isPending();
  }

  /** A request that reads, or has no data. */
  public byte[] control(Setup setup) {
    awaitBringUp();
    return finish(start(() -> Transfer.control(setup))).data();
  }

  public void control(Setup setup, byte[] data) {
    awaitBringUp();
    byte[] kept = keep(data);
    finish(start(() -> Transfer.control(setup, kept)));
  }

  /** Reads up to a length, or a short packet, in the way of the endpoint's descriptor. */
  public byte[] read(int endpoint, int length) {
    return finish(startRead(endpoint, length)).data();
  }

  public long startRead(int endpoint, int length) {
    TransferType type = typeOf(endpoint | Setup.IN);
    return start(() -> Transfer.in(type, endpoint, length));
  }

  public void write(int endpoint, byte[] data) {
    finish(startWrite(endpoint, data));
  }

  public long startWrite(int endpoint, byte[] data) {
    TransferType type = typeOf(endpoint);
    byte[] kept = keep(data);
    return start(() -> Transfer.out(type, endpoint, kept));
  }

  byte[] keep(byte[] data) {
    return waiting.keep(data);
  }

  private void awaitBringUp() {
    BringUp.Phase phase = controller.bringUp().phase();
    if (phase == BringUp.Phase.WAITING || phase == BringUp.Phase.ENUMERATING) {
      awaitConfigured();
    }
  }

  private TransferType typeOf(int endpoint) {
    awaitBringUp();
    TransferType type = controller.typeOf(endpoint);
    if (type != null) {
      return type;
    } else if (controller.configuration() == 0) {
      throw notEnumerated();
    }
    throw new UsbFailure(
        UsbFailure.Kind.UNSUPPORTED,
        String.format(Locale.ROOT, "The device's configuration has no endpoint 0x%02X.", endpoint));
  }

  /** The LANGIDs of string 0: at least one. */
  public List<Integer> languages() {
    List<Integer> languages = new ArrayList<>();
    byte[] bytes = stringDescriptor(0, 0);
    int count = Descriptors.string(bytes).isEmpty() ? 0 : (bytes[0] & 0xFF) / 2 - 1;
    for (int i = 1; i <= count; i++) {
      languages.add((bytes[2 * i] & 0xFF) | (bytes[2 * i + 1] & 0xFF) << 8);
    }
    if (languages.isEmpty()) {
      throw new UsbFailure(UsbFailure.Kind.BAD_DESCRIPTOR, "String 0 names no language.");
    }
    return languages;
  }

  /** Empty for the index 0, which names none. */
  public String string(int index, int language) {
    return index == 0 ? "" : Descriptors.string(stringDescriptor(index, language));
  }

  private byte[] stringDescriptor(int index, int language) {
    return control(Setup.getDescriptor(Descriptors.STRING, index, language, MOST_STRING_BYTES));
  }

  /** The recipient is {@link Setup#DEVICE} or one of the two after it. */
  public int status(int recipient, int index) {
    byte[] bytes = exactly(new Setup(Setup.IN | recipient, Setup.GET_STATUS, 0, index, 2));
    return (bytes[0] & 0xFF) | (bytes[1] & 0xFF) << 8;
  }

  public void setFeature(int recipient, int feature, int index) {
    control(new Setup(recipient, Setup.SET_FEATURE, feature, index, 0));
  }

  public void clearFeature(int recipient, int feature, int index) {
    control(new Setup(recipient, Setup.CLEAR_FEATURE, feature, index, 0));
  }

  public void clearHalt(int endpoint) {
    clearFeature(Setup.ENDPOINT, Setup.ENDPOINT_HALT, endpoint);
  }

  public int configurationValue() {
    return exactly(new Setup(Setup.IN, Setup.GET_CONFIGURATION, 0, 0, 1))[0] & 0xFF;
  }

  /** Reads any configuration's descriptor, after which the controller knows its endpoints. */
  public Descriptors.Configuration readConfiguration(int index) {
    int total =
        Descriptors.totalLength(
            control(Setup.getDescriptor(Descriptors.CONFIGURATION, index, 0, 9)));
    return Descriptors.configuration(
        control(Setup.getDescriptor(Descriptors.CONFIGURATION, index, 0, total)));
  }

  public void setConfiguration(int value) {
    control(new Setup(Setup.DEVICE, Setup.SET_CONFIGURATION, value, 0, 0));
  }

  public int alternateSetting(int number) {
    Setup request = new Setup(Setup.IN | Setup.INTERFACE, Setup.GET_INTERFACE, 0, number, 1);
    return exactly(request)[0] & 0xFF;
  }

  public void setInterface(int number, int alternate) {
    control(new Setup(Setup.INTERFACE, Setup.SET_INTERFACE, alternate, number, 0));
  }

  byte[] exactly(Setup setup) {
    byte[] bytes = control(setup);
    if (bytes.length != setup.length()) {
      throw new UsbFailure(
          UsbFailure.Kind.PROTOCOL_ERROR,
          "The answer to "
              + setup
              + " has "
              + Words.amount(bytes.length, "byte")
              + ", not "
              + setup.length()
              + ".");
    }
    return bytes;
  }
}
