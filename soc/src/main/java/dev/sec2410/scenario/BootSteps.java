package dev.sec2410.scenario;

import dev.sec2410.BootImage;
import dev.sec2410.Bootloader;
import dev.sec2410.Until;
import java.util.Optional;
import java.util.function.Predicate;

/** The steps and the expectation about the boot ROM's update mode. */
final class BootSteps {
  private static final Key<Bootloader.Target> TO =
      new Key<>("to", HostSteps.named(Bootloader.Target.values()), "Where it goes: spi by default");

  static final Phrase<Action> REQUEST_UPDATE =
      Phrase.word(
          "request-update",
          "Plug the USB cable in, and reset the chip into the boot ROM's update mode",
          fields ->
              Action.instant(fields.node(), run -> run.chip.usb().bootloader().requestUpdate()));

  static final Phrase<Action> DOWNLOAD =
      Phrase.of(
          "download",
          Form.INCLUDED_FILE.map(BootImage::read),
          "Send this packed image to the boot ROM in update mode",
          (image, fields) -> {
            Bootloader.Target target = fields.get(TO).orElse(Bootloader.Target.SPI);
            return UsbCall.of(
                "a download to " + target, fields, usb -> usb.bootloader().download(image, target));
          },
          TO,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> LEAVE_UPDATE =
      UsbSteps.plain(
          "end-update",
          "End update mode: the chip starts an image that was sent to RAM, or else boots again",
          usb -> usb.bootloader().endUpdate());

  static final Phrase<Expectation> UPDATE_MODE =
      Phrase.of(
          "update-mode",
          Endings.REPORT,
          "Wait until the boot ROM is in update mode: true, or a text of its reason",
          BootSteps::updateMode,
          Key.WITHIN);

  private BootSteps() {}

  private static Expectation updateMode(String text, Fields fields) {
    Predicate<Run> holds = run -> reason(run).filter(it -> it.contains(text)).isPresent();
    return Event.of(
            "update mode" + Endings.saying(text),
            fields,
            (run, wait) -> {
              wait.until(Until.updateMode());
              if (!holds.test(run)) {
                throw wait.failure(reason(run).orElse(""));
              }
            },
            holds)
        .rehearsing(run -> Action.check(fields.node(), () -> reason(run)));
  }

  private static Optional<String> reason(Run run) {
    return run.chip.usb().bootloader().updateMode();
  }
}
