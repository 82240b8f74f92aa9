package dev.sec2410.scenario;

import dev.sec2410.Pin;
import dev.sec2410.Until;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.text.Durations;
import dev.sec2410.internal.soc.text.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** All the kinds of step. */
final class Steps {
  private static final int LARGEST_INPUT_MIB = 64;

  private static final Form<Action> DRIVES =
      Form.word(List.of("high", "low", "pull-up", "pull-down", "release"))
          .byName("{ GPIO3: low }", Steps::drive)
          .map(Action::inOrder);

  private static final List<Phrase<Action>> PHRASES =
      List.of(
          Phrase.of(
              "expect", Expectations.FORM, "Wait for something, or look at it", (it, fields) -> it),
          Phrase.of(
              "send",
              Form.TEXT,
              "Queue this text for the UART; only double quotes make \\n a line feed",
              Steps::sendText),
          Phrase.of(
              "send-bytes",
              BytePattern.BYTES,
              "Queue these hexadecimal bytes for the UART",
              Steps::send),
          Phrase.of(
              "send-file",
              Form.INCLUDED_FILE.map(file -> InputFiles.read(file, LARGEST_INPUT_MIB)),
              "Queue this file's bytes for the UART",
              Steps::send),
          Phrase.word(
              "end-input",
              "Give a semihosting read end of file once the queue is empty",
              () -> run -> run.chip.endInput()),
          Phrase.of("pin", DRIVES, "Drive, pull or release these pins", (it, fields) -> it),
          Phrase.of(
              "insert-card",
              ChipKeys.CARD_FORM,
              "Insert a new card, in place of one that is in",
              (card, fields) -> moveCard(run -> run.chip.cardSlot().insert(card))),
          Phrase.word(
              "remove-card",
              "Take the card out",
              () -> moveCard(run -> run.chip.cardSlot().remove())),
          Phrase.word(
              "put-back-card",
              "Insert the card that was removed last",
              () -> moveCard(run -> run.chip.cardSlot().putBack())),
          SdSteps.INSERT,
          SdSteps.REMOVE,
          SdSteps.PUT_BACK,
          SdSteps.WRITE,
          SdSteps.INTERRUPT,
          Phrase.word(
              "reset", "Reset the chip as a pulse on RESET_N would", () -> run -> run.chip.reset()),
          Phrase.of(
              "write",
              Memory.WRITES,
              "Write these variables, registers and addresses as a debugger would",
              (it, fields) -> it),
          Phrase.of(
              "wait", Form.TIME, "Run for this chip time, or until the firmware ends", Steps::pass),
          Phrase.of(
              "run-until",
              Form.NODE,
              "Run to just before this symbol or address",
              Steps::runUntil,
              Key.WITHIN),
          Call.PHRASE,
          HostSteps.CONNECT,
          HostSteps.TRANSMIT,
          HostSteps.ESCAPE,
          HostSteps.AWAIT_CARD,
          HostSteps.DISCONNECT,
          UsbSteps.PLUG,
          UsbSteps.UNPLUG,
          UsbSteps.ENUMERATE,
          UsbSteps.RESET,
          UsbSteps.SUSPEND,
          UsbSteps.RESUME,
          UsbSteps.CONTROL,
          UsbSteps.READ,
          UsbSteps.WRITE,
          UsbSteps.CLEAR_HALT,
          StorageSteps.READ,
          StorageSteps.WRITE,
          StorageSteps.SCSI,
          StorageSteps.BULK_ONLY,
          StorageSteps.RESET_RECOVERY,
          BootSteps.REQUEST_UPDATE,
          BootSteps.DOWNLOAD,
          BootSteps.LEAVE_UPDATE,
          Phrase.of(
              "inject",
              Faults.INJECTION,
              "Inject this fault, whose counts start here",
              (it, fields) -> it),
          Phrase.of(
              "mark",
              Form.TEXT,
              "Give this moment a name, for a budget of cycles or time",
              Steps::mark));

  static final Form<Step> FORM =
      Phrase.anyOf("step", PHRASES).withNode((action, node) -> new Step(node, action));

  private Steps() {}

  private static Action send(byte[] bytes, Fields fields) {
    return run -> {
      run.chip.sendInput(bytes);
      run.lastInput = Printable.hex(bytes);
    };
  }

  private static Action sendText(String text, Fields fields) {
    boolean lacksQuotes = text.contains("\\n") || text.contains("\\r");
    return run -> {
      run.chip.sendInput(text);
      run.lastInput =
          Report.shorten(Printable.quote(text.replace("\\", "\\\\").replace("\t", "\\t")))
              + (lacksQuotes
                  ? "\nA backslash was sent: YAML reads escapes only within double quotes."
                  : "");
    };
  }

  private static Action moveCard(Consumer<Run> move) {
    return Action.of(move, move);
  }

  private static Action drive(YamlNode name, String how) {
    return Action.instant(
        name,
        run -> {
          Pin pin = run.chip.pin(name.text());
          switch (how) {
            case "pull-up" -> pin.pullUp();
            case "pull-down" -> pin.pullDown();
            case "release" -> pin.release();
            default -> pin.drive(how.equals("high"));
          }
        });
  }

  private static Action pass(Duration time, Fields fields) {
    return run -> new Wait(run, Durations.format(time) + " to pass", Optional.empty()).pass(time);
  }

  private static Action runUntil(YamlNode place, Fields fields) {
    Optional<Duration> within = fields.get(Key.WITHIN);
    return Action.of(
        run -> Call.requireCode(run, place),
        run ->
            new Wait(run, "the firmware to reach " + place.text(), within)
                .until(Until.symbol(place.text())));
  }

  private static Action mark(String name, Fields fields) {
    return Action.instant(fields.node(), run -> run.marks.put(name, run.chip.cycles()));
  }
}
