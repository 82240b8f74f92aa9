package dev.sec2410.scenario;

import dev.sec2410.UsbDevice;
import dev.sec2410.UsbHost;
import dev.sec2410.UsbHost.Speed;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The steps in which a scenario is the USB host. */
final class UsbSteps {
  /** Something that an enumeration finds, and the key that says what it must be. */
  private record Fact<T>(Key<T> key, Function<UsbDevice, T> found, Function<T, String> words) {
    Optional<String> wanted(Fields fields) {
      return fields.get(key).map(value -> ", " + key.name() + " " + words.apply(value));
    }

    Optional<String> mismatch(Fields fields, UsbDevice device) {
      T actual = found.apply(device);
      return fields
          .get(key)
          .filter(value -> !value.equals(actual))
          .map(value -> "It has " + key.name() + " " + words.apply(actual) + ".");
    }
  }

  private static final int IN = 0x80;
  private static final int SETUP_BYTES = 8;

  private static final Form<Speed> SPEED = HostSteps.named(Speed.values());
  private static final Form<Integer> ID = number(0, 0xFFFF);

  private static final List<Fact<?>> FACTS =
      List.of(
          new Fact<>(new Key<>("speed", SPEED, "As agreed"), UsbDevice::speed, HostSteps::word),
          new Fact<>(new Key<>("vendor-id", ID, "idVendor"), UsbDevice::vendorId, UsbSteps::hex),
          new Fact<>(new Key<>("product-id", ID, "idProduct"), UsbDevice::productId, UsbSteps::hex),
          text("manufacturer", UsbDevice::manufacturer),
          text("product", UsbDevice::product),
          text("serial-number", UsbDevice::serialNumber),
          new Fact<>(
              new Key<>("interfaces", number(0, 0xFF).oneOrMore(), "Each interface's class"),
              UsbDevice::interfaceClasses,
              classes -> classes.stream().map(UsbSteps::hex).toList().toString()));

  private static final List<Key<?>> FACT_KEYS = FACTS.stream().<Key<?>>map(Fact::key).toList();

  static final Key<Integer> LENGTH =
      new Key<>("length", number(0, 64 << 20), "The most bytes to read");
  static final Key<byte[]> DATA = new Key<>("data", BytePattern.BYTES, "The bytes to send");

  static final Phrase<Action> PLUG =
      Phrase.optional(
          "plug-usb",
          SPEED,
          "Plug the USB cable in; the host enumerates while later steps run",
          (speed, fields) ->
              Action.instant(
                  fields.node(),
                  run -> {
                    speed.ifPresent(run.chip.usb()::offer);
                    run.chip.usb().plug();
                  }));

  static final Phrase<Action> UNPLUG =
      Phrase.word(
          "unplug-usb",
          "Pull the USB cable out",
          fields -> Action.instant(fields.node(), run -> run.chip.usb().unplug()));

  static final Phrase<Action> ENUMERATE =
      Phrase.optional(
          "enumerate",
          SPEED,
          "Plug the USB cable in or reset the bus, and configure the device, at most at this speed",
          UsbSteps::enumerate,
          Stream.concat(FACT_KEYS.stream(), Stream.of(UsbCall.ERROR, Key.WITHIN))
              .toArray(Key<?>[]::new));

  static final Phrase<Action> RESET =
      plain("reset-usb", "Reset the bus, and configure the device again", UsbHost::reset);
  static final Phrase<Action> SUSPEND = plain("suspend-usb", "Suspend the bus", UsbHost::suspend);
  static final Phrase<Action> RESUME = plain("resume-usb", "Resume the bus", UsbHost::resume);

  static final Phrase<Action> CONTROL =
      Phrase.of(
          "control",
          BytePattern.BYTES.map(UsbSteps::requireSetup),
          "Make the USB request with this SETUP packet",
          UsbSteps::control,
          DATA,
          Apdus.RESPONSE,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> READ =
      Phrase.of(
          "read-usb",
          endpoint(true, false),
          "Read from this bulk or interrupt endpoint",
          UsbSteps::read,
          LENGTH,
          Apdus.RESPONSE,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> WRITE =
      Phrase.of(
          "write-usb",
          endpoint(false, true),
          "Write to this bulk or interrupt endpoint; without data, a zero-length packet",
          UsbSteps::write,
          DATA,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> CLEAR_HALT =
      Phrase.of(
          "clear-halt",
          endpoint(true, true),
          "Clear this endpoint's halt",
          (endpoint, fields) ->
              UsbCall.of(
                  "the end of the halt of " + hex(endpoint),
                  fields,
                  usb -> usb.clearHalt(endpoint)),
          UsbCall.ERROR,
          Key.WITHIN);

  private UsbSteps() {}

  static Form<Integer> number(int least, int most) {
    return Form.COUNT.withNode((value, node) -> (int) Numbers.within(node.text(), least, most));
  }

  private static Form<Integer> endpoint(boolean in, boolean out) {
    return number(0, 0xFF)
        .map(
            address -> {
              int number = address & ~IN;
              if (number < 1 || number > 15 || !(address == number ? out : in)) {
                throw new IllegalArgumentException(
                    "this step's endpoint is "
                        + (out ? "0x01 to 0x0F" : "")
                        + (in && out ? " or " : "")
                        + (in ? "0x81 to 0x8F" : ""));
              }
              return address;
            });
  }

  private static String hex(int value) {
    return String.format(Locale.ROOT, "0x%02X", value);
  }

  private static Fact<String> text(String name, Function<UsbDevice, String> found) {
    return new Fact<>(new Key<>(name, Form.TEXT, "That string"), found, Printable::quote);
  }

  /** A step without a value. */
  static Phrase<Action> plain(String name, String description, Consumer<UsbHost> call) {
    return Phrase.word(
        name,
        description,
        fields -> UsbCall.of("'" + name + "'", fields, call),
        UsbCall.ERROR,
        Key.WITHIN);
  }

  private static Action enumerate(Optional<Speed> fastest, Fields fields) {
    String wanted =
        FACTS.stream().flatMap(fact -> fact.wanted(fields).stream()).collect(Collectors.joining());
    return UsbCall.of(
        "a USB device" + wanted.replaceFirst(",", " with"),
        fields,
        FACT_KEYS,
        usb -> {
          fastest.ifPresent(usb::offer);
          UsbDevice device = usb.enumerate();
          return FACTS.stream()
              .flatMap(fact -> fact.mismatch(fields, device).stream())
              .reduce((one, other) -> one + "\n" + other);
        });
  }

  private static byte[] requireSetup(byte[] bytes) {
    if (bytes.length != SETUP_BYTES) {
      throw new IllegalArgumentException("a SETUP packet has 8 bytes, not " + bytes.length);
    }
    return bytes;
  }

  private static Action control(byte[] setup, Fields fields) {
    ByteBuffer packet = ByteBuffer.wrap(setup).order(ByteOrder.LITTLE_ENDIAN);
    int type = packet.get() & 0xFF;
    int request = packet.get() & 0xFF;
    int value = packet.getChar();
    int index = packet.getChar();
    int length = packet.getChar();
    byte[] data = fields.get(DATA).orElse(new byte[0]);
    boolean reads = (type & IN) != 0;
    int sent = reads ? 0 : length;
    if (data.length != sent) {
      throw fields
          .node()
          .error("this request sends " + sent + " bytes of data, not " + data.length);
    }
    return answered(
        "the request " + Printable.hex(setup),
        fields,
        usb -> {
          if (reads) {
            return usb.controlIn(type, request, value, index, length);
          }
          usb.controlOut(type, request, value, index, data);
          return new byte[0];
        });
  }

  private static Action read(int endpoint, Fields fields) {
    int length = fields.require(LENGTH);
    return answered("a read from " + hex(endpoint), fields, usb -> usb.read(endpoint, length));
  }

  private static Action write(int endpoint, Fields fields) {
    byte[] data = fields.get(DATA).orElse(new byte[0]);
    return UsbCall.of("a write to " + hex(endpoint), fields, usb -> usb.write(endpoint, data));
  }

  /** A step whose bytes must match its {@code response}. */
  static Action answered(String wanted, Fields fields, Function<UsbHost, byte[]> call) {
    Optional<BytePattern> response = fields.get(Apdus.RESPONSE);
    return UsbCall.of(
        wanted + Apdus.wanted(response, Optional.empty()),
        fields,
        List.of(Apdus.RESPONSE),
        usb -> HostSteps.unlessAllMatch(response.stream().toList(), "response", call.apply(usb)));
  }
}
