package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.smartcard.iso.ApduShape;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.iso.ProcedureByte;
import dev.sec2410.internal.smartcard.iso.Status;
import dev.sec2410.internal.smartcard.transcript.Happening;
import java.util.Arrays;

/** The card's side of T=0 (clause 10), and its carriage of APDUs (12.2). */
final class T0Protocol implements Protocol {
  private static final int HEADER_LENGTH = 5;
  private static final int GET_RESPONSE = 0xC0;
  private static final int LONGEST_DATA = 256;

  private enum Phase {
    HEADER,
    DATA,
    BUSY
  }

  /** Why a response is being kept. */
  private enum Kept {
    NOTHING,
    /** The card has said 61 XX. */
    FOR_GET_RESPONSE,
    /** It has said 6C XX, and does not execute the corrected command a second time. */
    FOR_REPETITION
  }

  private final Link link;
  private final Buffer input = new Buffer();
  private final Envelopes envelopes = new Envelopes();
  private Phase phase = Phase.HEADER;
  private Kept kept = Kept.NOTHING;
  private byte[] header = new byte[HEADER_LENGTH];
  private boolean outgoing;
  private byte[] response = new byte[2];
  private int delivered;

  T0Protocol(Link link) {
    this.link = link;
  }

  @Override
  public void begin() {
    input.clear();
    envelopes.clear();
    phase = Phase.HEADER;
    kept = Kept.NOTHING;
  }

  @Override
  public boolean isBusy() {
    return phase == Phase.BUSY;
  }

  @Override
  public void receive(int value, boolean parityIsEven) {
    input.add(value);
    if (phase == Phase.HEADER) {
      if (input.size() == HEADER_LENGTH) {
        receiveHeader(input.take());
      }
    } else if (input.size() == p3()) {
      receiveData(input.take());
    } else if (link.behaviour().singleByteAck) {
      acknowledge();
    }
  }

  private void receiveHeader(byte[] next) {
    link.record(Happening.HEADER, next);
    boolean continues =
        switch (kept) {
          case NOTHING -> false;
          case FOR_GET_RESPONSE -> Bytes.at(next, 1) == GET_RESPONSE;
          case FOR_REPETITION ->
              Arrays.equals(next, 0, ApduShape.HEADER, header, 0, ApduShape.HEADER)
                  && next[ApduShape.HEADER] == (byte) dataLeft();
        };
    header = next;
    if (continues) {
      deliver();
    } else if (Envelopes.isEnvelope(header)) {
      collectData();
    } else {
      kept = Kept.NOTHING;
      envelopes.clear();
      beginCommand();
    }
  }

  private void beginCommand() {
    if (ProcedureByte.isStatusRange(ins())) {
      link.remark(
          "an INS of " + Hex.format(ins()) + " cannot be sent in T=0, as 6X and 9X are SW1.");
      sendStatus(Status.UNKNOWN_INSTRUCTION);
    } else if (p3() == 0 || !link.takesData(header)) {
      execute(header, true);
    } else if (HEADER_LENGTH + p3() > link.behaviour().commandLimit) {
      sendStatus(Status.WRONG_LENGTH);
    } else {
      collectData();
    }
  }

  private void collectData() {
    if (p3() == 0) {
      receiveSegment(new byte[0]);
    } else {
      phase = Phase.DATA;
      acknowledge();
    }
  }

  private void receiveData(byte[] data) {
    link.record(Happening.DATA_IN, data);
    if (Envelopes.isEnvelope(header)) {
      receiveSegment(data);
    } else {
      execute(Bytes.join(header, data), false);
    }
  }

  private void receiveSegment(byte[] segment) {
    if (envelopes.swallows(segment)) {
      announce();
      return;
    }
    kept = Kept.NOTHING;
    if (envelopes.size() + segment.length > link.behaviour().commandLimit) {
      envelopes.clear();
      sendStatus(Status.WRONG_LENGTH);
    } else {
      envelopes.add(segment).ifPresentOrElse(this::executeEnclosed, () -> sendStatus(Status.OK));
    }
  }

  private void executeEnclosed(byte[] command) {
    if (command.length < ApduShape.HEADER) {
      sendStatus(Status.WRONG_LENGTH);
    } else {
      execute(command, false);
    }
  }

  private void execute(byte[] command, boolean p3IsLe) {
    outgoing = p3IsLe;
    phase = Phase.BUSY;
    link.execute(command);
    sent();
  }

  @Override
  public void sent() {
    if (isBusy()) {
      link.wakeAfter(Math.min(link.workLeft(), link.keepAlive()));
    }
  }

  @Override
  public void wake() {
    if (link.keepsWorking()) {
      sendNull();
      return;
    }
    response = link.takeResponse();
    delivered = 0;
    if (outgoing && dataLeft() > 0) {
      kept = Kept.FOR_REPETITION;
      deliver();
    } else {
      announce();
    }
  }

  /** Answers a header whose P3 is Le. Only a response too long for one TPDU comes in pieces. */
  private void deliver() {
    int le = p3() == 0 ? LONGEST_DATA : p3();
    boolean inPieces = kept == Kept.FOR_GET_RESPONSE || dataLeft() > LONGEST_DATA;
    if (le > dataLeft() || (le < dataLeft() && !inPieces)) {
      sendStatus(Status.WRONG_LE | (dataLeft() & 0xFF));
      return;
    }
    int piece = link.behaviour().singleByteAck ? 1 : le;
    for (int end = delivered + le; delivered < end; delivered += piece) {
      acknowledge();
      link.send(Happening.DATA_OUT, Arrays.copyOfRange(response, delivered, delivered + piece));
    }
    announce();
  }

  /** Ends a TPDU with the response's own status, or with 61 XX while some of its data is left. */
  private void announce() {
    if (dataLeft() == 0) {
      kept = Kept.NOTHING;
      sendStatus(Bytes.pairAt(response, delivered));
    } else {
      kept = Kept.FOR_GET_RESPONSE;
      sendStatus(Status.MORE_DATA | (Math.min(dataLeft(), LONGEST_DATA) & 0xFF));
    }
  }

  private void acknowledge() {
    sendPadding();
    link.send(Happening.ACKNOWLEDGEMENT, Bytes.of(link.behaviour().singleByteAck ? ~ins() : ins()));
  }

  private void sendStatus(int status) {
    phase = Phase.HEADER;
    sendPadding();
    link.send(Happening.STATUS, Status.bytes(status));
  }

  private void sendPadding() {
    for (int i = 0; i < link.behaviour().nullBytes; i++) {
      sendNull();
    }
  }

  private void sendNull() {
    link.send(Happening.NULL, Bytes.of(ProcedureByte.NULL_VALUE));
  }

  private int dataLeft() {
    return response.length - 2 - delivered;
  }

  int ins() {
    return Bytes.at(header, 1);
  }

  private int p3() {
    return Bytes.at(header, ApduShape.HEADER);
  }

  @Override
  public void exchange(State state) {
    state.part("input", input);
    state.part("envelopes", envelopes);
    phase = state.field("phase", phase);
    kept = state.field("kept", kept);
    header = state.field("header", header);
    outgoing = state.field("outgoing", outgoing);
    response = state.field("response", response);
    delivered = state.field("delivered", delivered);
  }
}
