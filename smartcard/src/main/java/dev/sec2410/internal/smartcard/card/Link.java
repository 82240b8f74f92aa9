package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.smartcard.iso.Edc;
import dev.sec2410.internal.smartcard.transcript.Happening;

/** What T=0 and T=1 need of the card around them. */
interface Link {
  Behaviour behaviour();

  /** The ATR's. */
  int ifsc();

  Edc edc();

  /** Queues bytes for the line. {@link Protocol#sent} follows when the queue is empty. */
  void send(Happening what, byte[] bytes);

  /** Makes what is queued wait until the reader has fallen silent. */
  void awaitSilence();

  void record(Happening what, byte[] bytes);

  /** Tells the firmware's author of something that the protocol recovers from. */
  void remark(String message);

  boolean takesData(byte[] header);

  /** Begins work on a command. */
  void execute(byte[] command);

  /** The ticks until the response is ready. */
  long workLeft();

  /** Asked on waking: whether the response is not to be given yet. */
  boolean keepsWorking();

  byte[] takeResponse();

  /** WT or BWT, in ticks at the present clock. */
  long waitingTime();

  /** Calls {@link Protocol#wake} after some ticks. */
  void wakeAfter(long ticks);

  /** The ticks of work after which the reader is to hear from the card. */
  default long keepAlive() {
    long chosen = behaviour().keepAlive;
    return chosen == Behaviour.USUAL_KEEP_ALIVE ? waitingTime() / 2 : chosen;
  }
}
