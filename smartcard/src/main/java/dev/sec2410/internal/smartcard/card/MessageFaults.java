package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Block;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Edc;
import dev.sec2410.internal.smartcard.iso.Pps;
import dev.sec2410.internal.smartcard.iso.ProcedureByte;
import dev.sec2410.internal.smartcard.iso.Rate;
import java.util.Optional;

/**
 * The faults that change what a card says, or when. Bytes are altered in a copy, so a block that
 * the reader asks for again is sound.
 */
final class MessageFaults {
  /** A PPS response as the card acts on it, and as it is sent. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record PpsResponse(Pps meaning, byte[] bytes) {
    PpsResponse(Pps meaning) {
      this(meaning, meaning.bytes());
    }
  }

  /** Two bytes that are no NULL and no SW1, and cannot both acknowledge one INS. */
  private static final int NONSENSE = 0x55;

  private static final int OTHER_NONSENSE = 0x33;

  final Occasion block = new Occasion(CardFaultTypes.BLOCK);
  final Occasion apdu = new Occasion(CardFaultTypes.APDU);

  private final Chance early = new Chance(CardFaultTypes.EARLY);
  private final Chance stall = new Chance(CardFaultTypes.STALL);
  private final Chance badTs = new Chance(CardFaultTypes.BAD_TS);
  private final Chance badTck = new Chance(CardFaultTypes.BAD_TCK);
  private final Chance badEdc = new Chance(CardFaultTypes.BAD_EDC);
  private final Chance badSequence = new Chance(CardFaultTypes.BAD_SEQUENCE);
  private final Chance badProcedure = new Chance(CardFaultTypes.BAD_PROCEDURE);
  private final Chance ppsRefused = new Chance(CardFaultTypes.PPS_REFUSED);
  private final Blame blame;

  MessageFaults(Blame blame) {
    this.blame = blame;
  }

  void offerTo(Injector injector) {
    injector.offer(block, apdu);
    injector.offer(early, stall, badTs, badTck, badEdc, badSequence, badProcedure, ppsRefused);
  }

  /** The steps from the rise of RST to TS. */
  long atrDelay(long usual) {
    Injection fault = early.strike();
    return fault == null ? usual : fault.number(CardFaultTypes.CLOCKS) * ClockLine.STEPS;
  }

  /** The steps from the reader's last start bit to the card's answer. */
  long turnaround(Framing framing) {
    for (Injection fault : early.open()) {
      long steps = fault.number(CardFaultTypes.ETUS) * framing.etu;
      if (steps < framing.turnaround() && fault.strikes()) {
        blame.upset();
        return steps;
      }
    }
    return framing.turnaround();
  }

  /** The ticks that the card works on although its response is ready, or 0. */
  long stall(long waitingTicks) {
    Injection fault = stall.strike();
    if (fault == null) {
      return 0;
    }
    blame.upset();
    return fault.has(CardFaultTypes.INTERVAL)
        ? fault.number(CardFaultTypes.INTERVAL)
        : Math.max(waitingTicks / 2, 1);
  }

  byte[] alterAtr(byte[] bytes, AnswerToReset atr) {
    byte[] altered = bytes;
    for (Injection fault : badTs.open()) {
      int value = fault.integer(CardFaultTypes.TS_VALUE);
      if (value != Bytes.at(bytes, 0) && fault.strikes()) {
        altered = replace(bytes, 0, value);
        break;
      }
    }
    Injection fault = atr.tck() == AnswerToReset.ABSENT ? null : badTck.strike();
    return fault == null ? altered : flip(altered, atr.announcedLength() - 1, fault);
  }

  byte[] alterBlock(byte[] bytes, Edc edc) {
    byte[] altered = bytes;
    int pcb = Block.pcb(bytes);
    if (!Block.isSupervisory(pcb) && badSequence.strikes()) {
      altered =
          Block.build(Bytes.at(bytes, 0), Block.otherSequence(pcb), Block.information(bytes), edc);
    }
    Injection fault = badEdc.strike();
    return fault == null ? altered : flip(altered, altered.length - 1, fault);
  }

  /** Of a frame that begins with a procedure byte. */
  byte[] alterProcedure(byte[] bytes, int ins) {
    for (Injection fault : badProcedure.open()) {
      int value =
          fault.has(CardFaultTypes.PROCEDURE_VALUE)
              ? fault.integer(CardFaultTypes.PROCEDURE_VALUE)
              : nonsenseFor(ins);
      if (value != Bytes.at(bytes, 0) && fault.strikes()) {
        blame.upset();
        return replace(bytes, 0, value);
      }
    }
    return bytes;
  }

  private static int nonsenseFor(int ins) {
    return ProcedureByte.of(NONSENSE, ins) == ProcedureByte.INVALID ? NONSENSE : OTHER_NONSENSE;
  }

  /** What becomes of the response that the card would give; none for silence. */
  Optional<PpsResponse> alterPps(Pps sound) {
    for (Injection fault : ppsRefused.open()) {
      String answer = fault.text(CardFaultTypes.ANSWER);
      boolean changesNothing = answer.equals("default-rate") && sound.pps1() < 0;
      if (!changesNothing && fault.strikes()) {
        return refusal(answer, sound);
      }
    }
    return Optional.of(new PpsResponse(sound));
  }

  private static Optional<PpsResponse> refusal(String answer, Pps sound) {
    int usual = Rate.DEFAULT.code();
    int unasked = sound.rate().code() == usual ? usual + 1 : usual;
    byte[] bytes = sound.bytes();
    int pck = bytes.length - 1;
    return switch (answer) {
      case "default-rate" -> Optional.of(new PpsResponse(new Pps(sound.protocol(), -1)));
      case "wrong-rate" -> Optional.of(new PpsResponse(new Pps(sound.protocol(), unasked)));
      case "wrong-pck" -> Optional.of(new PpsResponse(sound, replace(bytes, pck, bytes[pck] ^ 1)));
      default -> Optional.empty();
    };
  }

  void cardWasReset() {
    CharacterFaults.cure(stall);
  }

  private static byte[] flip(byte[] bytes, int index, Injection fault) {
    return replace(bytes, index, bytes[index] ^ fault.integer(CardFaultTypes.MASK));
  }

  private static byte[] replace(byte[] bytes, int index, int value) {
    byte[] copy = bytes.clone();
    copy[index] = (byte) value;
    return copy;
  }
}
