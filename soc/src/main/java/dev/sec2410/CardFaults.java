package dev.sec2410;

/**
 * Faults of the smart card, its line and its slot. {@link Fault#with} sets the parameters that the
 * catalogue lists, as in {@code CardFaults.parityError().with("from", "card")}.
 */
public final class CardFaults {
  private CardFaults() {}

  /** {@code card.parity}: one bit of a character flips on the line, whichever side sends it. */
  public static Fault parityError() {
    return Fault.parse("card.parity");
  }

  /** {@code card.corrupt}: a character changes on the line, and its parity stays right. */
  public static Fault corruptCharacter() {
    return Fault.parse("card.corrupt");
  }

  /** {@code card.drop}: a character does not reach the other side. */
  public static Fault droppedCharacter() {
    return Fault.parse("card.drop");
  }

  /** {@code card.extra}: the card sends a character twice. */
  public static Fault extraCharacter() {
    return Fault.parse("card.extra");
  }

  /** {@code card.mute}: the card sends nothing more. With {@code times(1)}, one answer is lost. */
  public static Fault mute() {
    return Fault.parse("card.mute");
  }

  /** {@code card.late}: the card holds a character back for longer than a reader must wait. */
  public static Fault late() {
    return Fault.parse("card.late");
  }

  /** {@code card.early}: the card answers a reset or the reader too soon. */
  public static Fault early() {
    return Fault.parse("card.early");
  }

  /** {@code card.stall}: the card sends NULLs or WTX requests without end. */
  public static Fault stall() {
    return Fault.parse("card.stall");
  }

  /** {@code card.babble}: after its next answer, the card never stops sending. */
  public static Fault babble() {
    return Fault.parse("card.babble");
  }

  /** {@code card.bad-ts}: an ATR begins with a wrong byte. */
  public static Fault badTs() {
    return Fault.parse("card.bad-ts");
  }

  /** {@code card.bad-tck}: an ATR has a wrong check byte. One for T=0 alone has none. */
  public static Fault badTck() {
    return Fault.parse("card.bad-tck");
  }

  /** {@code card.bad-edc}: a T=1 block of the card's has a wrong LRC or CRC. */
  public static Fault badEdc() {
    return Fault.parse("card.bad-edc");
  }

  /** {@code card.bad-sequence}: a T=1 block of the card's has the wrong sequence number. */
  public static Fault badSequence() {
    return Fault.parse("card.bad-sequence");
  }

  /** {@code card.bad-procedure}: a procedure byte of T=0 means nothing. */
  public static Fault badProcedureByte() {
    return Fault.parse("card.bad-procedure");
  }

  /** {@code card.pps-refused}: the card does not answer a sound PPS request. */
  public static Fault ppsRefused() {
    return Fault.parse("card.pps-refused");
  }

  /** {@code card.drift}: the card sends and samples with an etu that is 10% too long. */
  public static Fault clockDrift() {
    return Fault.parse("card.drift");
  }

  /** {@code card.removal}: the card is pulled out. */
  public static Fault removal() {
    return Fault.parse("card.removal");
  }

  /** {@code card.bounce}: the slot's presence switch chatters. */
  public static Fault contactBounce() {
    return Fault.parse("card.bounce");
  }

  /** {@code card.short}: the card's supply is shorted to ground. */
  public static Fault shortCircuit() {
    return Fault.parse("card.short");
  }
}
