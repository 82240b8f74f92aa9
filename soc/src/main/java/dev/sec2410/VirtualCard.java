package dev.sec2410;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.smartcard.application.Application;
import dev.sec2410.internal.smartcard.application.CardCode;
import dev.sec2410.internal.smartcard.application.FileSystem;
import dev.sec2410.internal.smartcard.application.JavaCardApplet;
import dev.sec2410.internal.smartcard.application.UserApplication;
import dev.sec2410.internal.smartcard.card.Behaviour;
import dev.sec2410.internal.smartcard.card.Card;
import dev.sec2410.internal.smartcard.card.Sle4442Memory;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.ApduShape;
import dev.sec2410.internal.smartcard.iso.Block;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The description of a card, for {@link Sec2410Builder#card} and {@link CardSlot#insert}. It is
 * immutable: each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * builder.card(VirtualCard::t1);
 * builder.card(() -> VirtualCard.t0().withDelay(Duration.ofSeconds(2)));
 * builder.card(() -> VirtualCard.of("3B 02 14 50", command -> new byte[] {(byte) 0x90, 0}));
 * }</pre>
 *
 * <p>A processor card's protocol, rates, timing and voltage classes follow from its ATR, which it
 * sends exactly as given, even a malformed one. Bytes in a string are hexadecimal, with or without
 * spaces or colons. A value out of range is an {@link IllegalArgumentException}, and a {@code with}
 * method of a memory card an {@link UnsupportedOperationException}.
 */
public final class VirtualCard {
  /** How a card answers a sound PPS request. */
  public enum PpsAnswer {
    /** It echoes the protocol and the rate. */
    ACCEPT,
    /** It omits PPS1, and so keeps the default rate. */
    DEFAULT_RATE,
    /** It says nothing until the next reset. */
    SILENT
  }

  /** What is inside a card. */
  private sealed interface Contents {}

  private record Model(Supplier<Application> application) implements Contents {}

  private record Code(Supplier<CardCode> code) implements Contents {}

  private record MemoryChip(Supplier<Sle4442Memory> memory) implements Contents {}

  /** The header of ISO/IEC 7816-10: two wires, and 256 units of 8 bits. */
  static final String SLE4442_HEADER = "A2 13 10 91";

  static final String SLE4442_PSC = "FF FF FF";

  private static final String T0_ATR = "3B 17 96 53 45 43 32 34 31 30";
  private static final String T1_ATR = "3B 97 96 81 31 FE 45 53 45 43 32 34 31 30 58";
  private static final int LONGEST_ATR_SENT = 256;
  private static final int MOST_NULL_BYTES = 255;

  private final Contents contents;
  private final Behaviour behaviour;

  private VirtualCard(Contents contents, Behaviour behaviour) {
    this.contents = contents;
    this.behaviour = behaviour;
  }

  /** Returns the built-in card with three files and a PIN, which speaks T=0. */
  public static VirtualCard t0() {
    return running(FileSystem::new).withAtr(T0_ATR);
  }

  /** Returns the same card for T=1. */
  public static VirtualCard t1() {
    return running(FileSystem::new).withAtr(T1_ATR);
  }

  /** Returns a card that closes the presence switch, and never answers a reset. */
  public static VirtualCard mute() {
    return running(FileSystem::new);
  }

  static VirtualCard running(Supplier<Application> application) {
    return new VirtualCard(new Model(application), new Behaviour());
  }

  /** Returns a card whose answers are your code's. Make a handler that has state in the factory. */
  public static VirtualCard of(String atr, ApduHandler handler) {
    Objects.requireNonNull(handler, "handler");
    return new VirtualCard(new Code(() -> new ApduHandlerAdapter(handler)), new Behaviour())
        .withAtr(atr);
  }

  /**
   * Returns a card with the ATR of {@link #t1}, on which a Java Card applet is installed and waits
   * to be selected. Snapshots replay its commands, as for an {@link ApduHandler}.
   *
   * @param applet a subclass of {@code javacard.framework.Applet}
   * @throws IllegalStateException without {@code com.klinec:jcardsim} on the class path
   */
  public static VirtualCard applet(String aid, Class<?> applet) {
    byte[] name = Hex.parse(aid);
    try {
      Class.forName("com.licel.jcardsim.base.Simulator", false, VirtualCard.class.getClassLoader());
    } catch (ClassNotFoundException missing) {
      throw new IllegalStateException(
          "an applet needs the dependency com.klinec:jcardsim:3.0.6.0", missing);
    }
    return new VirtualCard(new Code(() -> new JavaCardApplet(name, applet)), new Behaviour())
        .withAtr(T1_ATR);
  }

  /**
   * Reads a card file.
   *
   * @throws IllegalArgumentException naming the line and column of a mistake
   * @throws java.io.UncheckedIOException if it cannot be read
   */
  public static VirtualCard read(Path file) {
    return CardFile.read(file);
  }

  /** As {@link #read}, from a card file's text, such as {@link Transcript#toCardFile()} gives. */
  public static VirtualCard parse(String text) {
    return CardFile.parse(Path.of("the card's text"), text);
  }

  /** Returns a blank SLE 4442 memory card, whose security code is {@code FF FF FF}. */
  public static VirtualCard sle4442() {
    return sle4442(SLE4442_HEADER, SLE4442_PSC);
  }

  /**
   * Returns an SLE 4442 memory card.
   *
   * @param memory the start of its 256 bytes, whose first four are its answer to reset
   * @param psc its security code of three bytes
   */
  public static VirtualCard sle4442(String memory, String psc) {
    Sle4442Memory blank = new Sle4442Memory(Hex.parse(memory), Hex.parse(psc));
    return new VirtualCard(new MemoryChip(blank::copy), new Behaviour());
  }

  /** Gives it another ATR. */
  public VirtualCard withAtr(String atr) {
    return with(changed -> changed.atr = parseAtr(atr));
  }

  /** Gives it another ATR for warm resets, as a card that leaves specific mode has. */
  public VirtualCard withWarmAtr(String atr) {
    return with(changed -> changed.warmAtr = parseAtr(atr));
  }

  /** Sets how it answers a PPS request. */
  public VirtualCard withPps(PpsAnswer answer) {
    return with(changed -> changed.pps = Behaviour.PpsAnswer.valueOf(answer.name()));
  }

  /** Sets the chip time that each command takes: none by default. */
  public VirtualCard withDelay(Duration time) {
    return with(changed -> changed.delay = Ticks.of(Sec2410.requireNotNegative(time)));
  }

  /**
   * Sets how long it works on a command before each NULL of T=0, or before its request for more
   * time in T=1. The default is half the waiting time; more than the whole makes the card late.
   */
  public VirtualCard withKeepAlive(Duration time) {
    return with(changed -> changed.keepAlive = Ticks.of(Sec2410.requireNotNegative(time)));
  }

  /** Makes it send up to 255 NULL bytes before each acknowledgement and status of T=0. */
  public VirtualCard withNullBytes(int count) {
    return with(changed -> changed.nullBytes = within(count, 0, MOST_NULL_BYTES, "NULL bytes"));
  }

  /** Makes it acknowledge the data of T=0 a byte at a time, with the complement of INS. */
  public VirtualCard withSingleByteAck() {
    return with(changed -> changed.singleByteAck = true);
  }

  /**
   * Names the instructions whose P3 counts bytes from the card, since a header of T=0 does not say.
   * They replace the default: 70, 84, B0, B2, C0 and CA.
   */
  public VirtualCard withOutgoingInstructions(String instructions) {
    byte[] codes = Hex.parse(instructions);
    Set<Integer> all =
        IntStream.range(0, codes.length)
            .mapToObj(i -> Bytes.at(codes, i))
            .collect(Collectors.toUnmodifiableSet());
    return with(changed -> changed.outgoing = all);
  }

  /** Makes it ask for another IFSC, of 1 to 254, when it first has the turn in T=1. */
  public VirtualCard withIfsRequest(int ifsc) {
    return with(changed -> changed.ifsRequest = within(ifsc, 1, Block.LARGEST_IFS, "an IFSC"));
  }

  /** Sets the longest command that it takes. It aborts a longer chain, or answers {@code 67 00}. */
  public VirtualCard withCommandLimit(int bytes) {
    return with(
        changed ->
            changed.commandLimit = within(bytes, 5, ApduShape.LONGEST_COMMAND, "a command limit"));
  }

  private VirtualCard with(Consumer<Behaviour> change) {
    if (contents instanceof MemoryChip) {
      throw new UnsupportedOperationException("a memory card has no ATR and no protocol to set");
    }
    Behaviour changed = behaviour.copy();
    change.accept(changed);
    return new VirtualCard(contents, changed);
  }

  private static AnswerToReset parseAtr(String text) {
    byte[] bytes = Hex.parse(text);
    within(bytes.length, 1, LONGEST_ATR_SENT, "an ATR's length");
    return new AnswerToReset(bytes);
  }

  private static int within(int value, int least, int most, String what) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          what + " must be " + least + " to " + Words.count(most) + ", not " + value);
    }
    return value;
  }

  /** Hands a user's factory to the model. */
  static Card.Factory adapt(Supplier<VirtualCard> factory) {
    Objects.requireNonNull(factory, "factory");
    Supplier<VirtualCard> cards =
        () -> Objects.requireNonNull(factory.get(), "the card's factory gave null");
    return failures -> cards.get().create(cards, failures);
  }

  private Card create(Supplier<VirtualCard> cards, Consumer<Throwable> failures) {
    if (contents instanceof MemoryChip chip) {
      return new Card.Synchronous(chip.memory().get());
    } else if (contents instanceof Model model) {
      return new Card.Processor(behaviour, model.application().get());
    }
    return new Card.Processor(
        behaviour, new UserApplication(newCode(), () -> cards.get().newCode(), failures));
  }

  private CardCode newCode() {
    if (contents instanceof Code code) {
      return code.code().get();
    }
    throw new IllegalStateException("the card's factory gives another kind of card each time");
  }
}
