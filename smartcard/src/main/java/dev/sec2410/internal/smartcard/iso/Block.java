package dev.sec2410.internal.smartcard.iso;

import java.util.Arrays;
import java.util.List;

/** The coding of T=1's blocks (11.3): NAD, PCB, LEN, the information field and the EDC. */
public final class Block {
  public static final int PROLOGUE = 3;
  public static final int DEFAULT_IFS = 32;
  public static final int LARGEST_IFS = 254;

  /** The low bits of an R-block's PCB. */
  public static final int NO_ERROR = 0;

  public static final int EDC_ERROR = 1;
  public static final int OTHER_ERROR = 2;

  /** The PCBs of the S-blocks that ask. An answer has {@link #RESPONSE} too. */
  public static final int RESYNCH = 0xC0;

  public static final int IFS = 0xC1;
  public static final int ABORT = 0xC2;
  public static final int WTX = 0xC3;
  public static final int RESPONSE = 0x20;

  private static final int MORE = 0x20;

  private Block() {}

  public static byte[] build(int nad, int pcb, byte[] information, Edc edc) {
    byte[] body = Bytes.join(Bytes.of(nad, pcb, information.length), information);
    return Bytes.join(body, edc.of(body));
  }

  public static int pcb(byte[] block) {
    return Bytes.at(block, 1);
  }

  public static byte[] information(byte[] block) {
    return Arrays.copyOfRange(block, PROLOGUE, PROLOGUE + Bytes.at(block, 2));
  }

  /** The NAD of an answer, with source and destination exchanged. */
  public static int replyNad(byte[] block) {
    return (block[0] & 0x07) << 4 | (block[0] >> 4 & 0x07);
  }

  public static int informationPcb(int sequence, boolean more) {
    return sequence << 6 | (more ? MORE : 0);
  }

  public static int readyPcb(int sequence, int error) {
    return 0x80 | sequence << 4 | error;
  }

  public static boolean isInformation(int pcb) {
    return (pcb & 0x9F) == 0;
  }

  public static boolean isReady(int pcb) {
    return (pcb & 0xEC) == 0x80 && (pcb & 3) <= OTHER_ERROR;
  }

  public static boolean isSupervisory(int pcb) {
    return (pcb & 0xDC) == 0xC0;
  }

  /** N(S) of an I-block, or N(R) of an R-block. */
  public static int sequence(int pcb) {
    return pcb >> (isInformation(pcb) ? 6 : 4) & 1;
  }

  /** The PCB of an I-block or R-block with the other sequence number. */
  public static int otherSequence(int pcb) {
    return pcb ^ 1 << (isInformation(pcb) ? 6 : 4);
  }

  public static boolean hasMore(int pcb) {
    return (pcb & MORE) != 0;
  }

  /** In the standard's notation, such as {@code I(0,1)} or {@code S(WTX request)}. */
  public static String name(int pcb) {
    if (isInformation(pcb)) {
      return "I(" + sequence(pcb) + "," + (hasMore(pcb) ? 1 : 0) + ")";
    } else if (isReady(pcb)) {
      return "R(" + sequence(pcb) + ")" + List.of("", ", EDC error", ", other error").get(pcb & 3);
    } else if (isSupervisory(pcb)) {
      return "S("
          + List.of("RESYNCH", "IFS", "ABORT", "WTX").get(pcb & 3)
          + ((pcb & RESPONSE) == 0 ? " request)" : " response)");
    }
    return "no such PCB";
  }
}
