package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import java.util.List;

/** The card's part of the fault catalogue. */
public final class CardFaultTypes {
  static final OccasionType CHARACTER =
      new OccasionType("card.character", "character on the card's line");
  static final OccasionType SENT = new OccasionType("card.sent", "character from the card");
  static final OccasionType RECEIVED = new OccasionType("card.received", "character to the card");
  static final OccasionType BLOCK = new OccasionType("card.block", "T=1 block on the card's line");
  static final OccasionType APDU = new OccasionType("card.apdu", "command that the card takes up");

  static final FaultParameter FROM =
      FaultParameter.choice("from", List.of("either", "card", "reader"), "Whose characters")
          .orElse("either");
  static final FaultParameter CURE =
      FaultParameter.choice(
              "cure", List.of("none", "reset"), "Whether a reset of the card ends it for good")
          .orElse("none");
  static final FaultParameter BIT =
      FaultParameter.number(
              "bit",
              0,
              8,
              "Which, where 8 is the parity bit; by default that, or the reader's first low bit")
          .optional();
  static final FaultParameter MASK =
      FaultParameter.number("mask", 1, 255, "The bits that are flipped").orElse("0x01");
  static final FaultParameter EXTRA_VALUE =
      octet("The extra byte; by default a copy of the one before").optional();
  static final FaultParameter BABBLE_VALUE = octet("The byte that it sends").orElse("0x55");
  static final FaultParameter TS_VALUE = octet("The byte in place of TS").orElse("0x3A");
  static final FaultParameter PROCEDURE_VALUE =
      octet("The byte in its place; by default one that means nothing").optional();
  static final FaultParameter BY =
      FaultParameter.time("by", "How late; by default 1.5 times the waiting time that applies")
          .optional();
  static final FaultParameter ETUS =
      FaultParameter.number("etus", 11, 21, "From the reader's last start bit to the card's first")
          .orElse("12");
  static final FaultParameter CLOCKS =
      FaultParameter.number("clocks", 1, 3999, "From the rise of RST to TS").orElse("200");
  static final FaultParameter INTERVAL =
      FaultParameter.time("interval", "From one to the next; by default half the waiting time")
          .optional();
  static final FaultParameter ANSWER =
      FaultParameter.choice(
              "answer",
              List.of("silent", "default-rate", "wrong-rate", "wrong-pck"),
              "What the card says")
          .orElse("silent");
  static final FaultParameter PERCENT =
      FaultParameter.number("percent", 1, 50, "How far the etu is off").orElse("10");
  static final FaultParameter PACE =
      FaultParameter.choice("pace", List.of("slow", "fast"), "A longer etu, or a shorter")
          .orElse("slow");
  static final FaultParameter OUT =
      FaultParameter.time("out", "How long until it is put back; by default it stays out")
          .optional();
  static final FaultParameter CONTACTS =
      FaultParameter.choice(
              "contacts", List.of("switch", "all"), "The presence switch alone, or the card's too")
          .orElse("switch");
  static final FaultParameter BOUNCES =
      FaultParameter.number("bounces", 1, 10_000, "How many").orElse("3");
  static final FaultParameter WIDTH =
      FaultParameter.time("width", "How long each is, and the pause after it").orElse("200us");

  static final FaultType PARITY =
      FaultType.once(
          "card.parity", "character", "One bit of a character flips on the line.", FROM, BIT);
  static final FaultType CORRUPT =
      FaultType.once(
          "card.corrupt",
          "character",
          "A character changes on the line, and its parity stays right.",
          FROM,
          MASK);
  static final FaultType DROP =
      FaultType.once("card.drop", "character", "A character does not reach the other side.", FROM);
  static final FaultType EXTRA =
      FaultType.once(
          "card.extra",
          "character from the card",
          "The card sends one character too many, after the one that is struck.",
          EXTRA_VALUE);
  static final FaultType MUTE =
      FaultType.lasting(
          "card.mute",
          "answer",
          "The card does not send an answer, or the rest of one, though it still listens.",
          CURE);
  static final FaultType LATE =
      FaultType.once(
          "card.late",
          "character from the card",
          "The card holds a character back, and all that follows it.",
          BY);
  static final FaultType EARLY =
      FaultType.once(
          "card.early",
          "answer that is ready in time",
          "The card answers a reset or the reader too soon.",
          ETUS,
          CLOCKS);
  static final FaultType STALL =
      FaultType.lasting(
          "card.stall",
          "response",
          "In place of its response the card sends one more NULL in T=0, or WTX request in T=1.",
          INTERVAL,
          CURE);
  static final FaultType BABBLE =
      FaultType.lasting(
          "card.babble",
          "end of an answer",
          "The card never stops sending: where it would, it adds one more character.",
          BABBLE_VALUE,
          CURE);
  static final FaultType BAD_TS =
      FaultType.once("card.bad-ts", "ATR", "An ATR begins with a wrong byte.", TS_VALUE);
  static final FaultType BAD_TCK =
      FaultType.once("card.bad-tck", "ATR with a TCK", "An ATR has a wrong check byte.", MASK);
  static final FaultType BAD_EDC =
      FaultType.once(
          "card.bad-edc", "block from the card", "A T=1 block has a wrong LRC or CRC.", MASK);
  static final FaultType BAD_SEQUENCE =
      FaultType.once(
          "card.bad-sequence",
          "I-block or R-block from the card",
          "A T=1 block has the wrong sequence number, under a right EDC.");
  static final FaultType BAD_PROCEDURE =
      FaultType.once(
          "card.bad-procedure",
          "procedure byte",
          "An acknowledgement, NULL or SW1 of T=0 is another byte.",
          PROCEDURE_VALUE);
  static final FaultType PPS_REFUSED =
      FaultType.once(
          "card.pps-refused", "PPS response", "The card does not confirm a sound PPS.", ANSWER);
  static final FaultType DRIFT =
      FaultType.lasting(
          "card.drift",
          "character",
          "The card sends and samples with a wrong etu.",
          PERCENT,
          PACE,
          FROM,
          CURE);
  static final FaultType REMOVAL = FaultType.action("card.removal", "The card is pulled out.", OUT);
  static final FaultType BOUNCE =
      FaultType.action("card.bounce", "The slot's contacts chatter.", CONTACTS, BOUNCES, WIDTH);
  static final FaultType SHORT =
      FaultType.hold("card.short", "The card's supply is shorted to ground, which GPIO10 senses.");

  public static final List<FaultType> ALL =
      List.of(
          PARITY,
          CORRUPT,
          DROP,
          EXTRA,
          MUTE,
          LATE,
          EARLY,
          STALL,
          BABBLE,
          BAD_TS,
          BAD_TCK,
          BAD_EDC,
          BAD_SEQUENCE,
          BAD_PROCEDURE,
          PPS_REFUSED,
          DRIFT,
          REMOVAL,
          BOUNCE,
          SHORT);

  public static final List<OccasionType> OCCASIONS =
      List.of(CHARACTER, SENT, RECEIVED, BLOCK, APDU);

  private CardFaultTypes() {}

  private static FaultParameter octet(String description) {
    return FaultParameter.number("value", 0, 255, description);
  }
}
