package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sec2410.ReaderException;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Transcript;
import dev.sec2410.VirtualCard;
import java.util.List;
import java.util.function.Supplier;

/** A chip with the reference reader firmware, and its host. */
record Hosted(Sec2410 chip, ReaderHost reader) implements AutoCloseable {
  static final String SELECT = "00 A4 00 0C 02 00 01";
  static final String READ = "00 B0 00 00 05";
  static final String HELLO = "48 65 6C 6C 6F 90 00";

  static Sec2410Builder builder() {
    return Checkout.builder("reader.elf");
  }

  static Hosted of(Sec2410Builder builder) {
    Sec2410 chip = builder.build();
    return new Hosted(chip, ReaderHost.overUart(chip));
  }

  /** Any diagnostic fails its calls. */
  static Hosted strict(Supplier<VirtualCard> card) {
    return of(builder().strict().card(card));
  }

  static Supplier<VirtualCard> builtIn(int protocol) {
    return protocol == 0 ? VirtualCard::t0 : VirtualCard::t1;
  }

  static ReaderException failure(Runnable call) {
    ReaderException failure = catchThrowableOfType(ReaderException.class, call::run);
    assertThat(failure).as("a failure").isNotNull();
    return failure;
  }

  Hosted connected() {
    reader.connect();
    return this;
  }

  String transmit(String command) {
    return reader.transmit(command).toString();
  }

  /** Reads a built-in card's greeting. */
  String greeting() {
    transmit(SELECT);
    return transmit(READ);
  }

  /** What the card has seen of a kind. */
  List<String> seen(Transcript.Kind kind) {
    return chip.cardSlot().transcript().entries(kind).stream().map(Transcript.Entry::hex).toList();
  }

  /** The frames that a transcript calls by a word, such as {@code pps}. */
  List<String> frames(String word) {
    return chip.cardSlot().transcript().entries(Transcript.Kind.FRAME).stream()
        .filter(entry -> entry.toString().contains(" " + word + " "))
        .map(Transcript.Entry::hex)
        .toList();
  }

  /** How often a contact has changed in a way, such as {@code rst high} or {@code vcc off}. */
  long count(String change) {
    return chip.cardSlot().transcript().entries(Transcript.Kind.CONTACT).stream()
        .filter(entry -> entry.toString().replaceAll(" +", " ").endsWith(change))
        .count();
  }

  @Override
  public void close() {
    chip.close();
  }
}
