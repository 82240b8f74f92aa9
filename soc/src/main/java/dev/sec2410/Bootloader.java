package dev.sec2410;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sec2410.internal.soc.BootWatch;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The firmware update mode of the built-in boot ROM, as a USB host uses it. A call that needs the
 * device runs the chip, and fails by a {@link UsbException}.
 *
 * <pre>{@code
 * Bootloader bootloader = chip.usb().bootloader();
 * bootloader.requestUpdate();
 * bootloader.download(BootImage.pack(firmware), Bootloader.Target.SPI);
 * bootloader.endUpdate();
 * }</pre>
 */
public final class Bootloader {
  /** Where an image goes. */
  public enum Target {
    SPI,
    SD1,
    SD2,
    /** It is loaded to run once, and no medium is touched. */
    RAM
  }

  private static final int REQUEST_ADDRESS = 0x0003_7FF8;
  private static final byte[] REQUEST = "UPDATE!!".getBytes(US_ASCII);

  private final UsbHost usb;
  private final Sec2410 chip;
  private final BootWatch watch;

  Bootloader(UsbHost usb) {
    this.usb = usb;
    chip = usb.control.chip;
    watch = watchOf(chip);
  }

  static BootWatch watchOf(Sec2410 chip) {
    BootWatch watch = chip.machine.part(BootWatch.class, "boot ROM");
    if (!watch.hasOurRom()) {
      throw new IllegalArgumentException(
          "this chip does not start in the boot ROM, as an image supplies address 0 or 0x20000");
    }
    return watch;
  }

  /**
   * Plugs the cable in, and resets the chip with a request for update mode, as the SDK's {@code
   * boot_request_update} does.
   */
  public void requestUpdate() {
    usb.plug();
    chip.writeBytes(REQUEST_ADDRESS, REQUEST);
    chip.reset();
  }

  /** Returns why the chip is in update mode, with each source's rejection, or else nothing. */
  public Optional<String> updateMode() {
    return watch.isInUpdateMode() ? Optional.of(watch.report()) : Optional.empty();
  }

  /**
   * Plugs the cable in if it is out, and sends an image. If the ROM refuses it, the reason is
   * {@link UsbException.Reason#COMMAND_FAILED} and the message says why.
   */
  public void download(BootImage image, Target target) {
    connect().download(target, image.bytes());
  }

  /**
   * Runs until update mode has ended. The chip is then about to start an image that was just sent
   * to RAM, or else has been reset.
   */
  public void endUpdate() {
    connect().detach();
    awaitUpdateMode(false);
  }

  private void awaitUpdateMode(boolean wanted) {
    UsbControl control = usb.control;
    BooleanSupplier holds = () -> watch.isInUpdateMode() == wanted;
    if (!usb.call(client -> control.until(holds, control.now() + control.state.timeoutTicks))) {
      RunResult late =
          chip.control.outcomes.limit(
              "The boot ROM has not " + (wanted ? "entered" : "left") + " update mode in time");
      throw UsbException.of(new RunException(late.message(), late));
    }
  }

  private DfuClient connect() {
    usb.plug();
    awaitUpdateMode(true);
    return new DfuClient(usb);
  }
}
