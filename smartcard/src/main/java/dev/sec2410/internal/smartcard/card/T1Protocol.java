package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.smartcard.iso.ApduShape;
import dev.sec2410.internal.smartcard.iso.Block;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Edc;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.iso.Status;
import dev.sec2410.internal.smartcard.transcript.Happening;
import java.util.Arrays;

/** The card's side of T=1 (clause 11). The rules are those of 11.6.2.3 and 11.6.3.2. */
final class T1Protocol implements Protocol {
  private static final byte[] NOTHING = {};
  private static final int NO_REQUEST = -1;
  private static final int MOST_MULTIPLIER = 255;

  /** The card answers this many bad blocks in succession, and then only listens (rule 7.4.3). */
  private static final int MOST_ERRORS = 2;

  private final Link link;
  private final Buffer input = new Buffer();
  private final Buffer command = new Buffer();
  private boolean badParity;
  private int nad;
  private int ifsc;
  private int ifsd;
  private int sendSequence;
  private int receiveSequence;
  private int errors;
  private boolean asksForIfs;
  private boolean busy;

  /** The multiple of BWT that the reader allows for the card's next block. */
  private int extension = 1;

  /** The PCB of the card's S-block that awaits its response, and that block's parameter. */
  private int request = NO_REQUEST;

  private byte[] parameter = NOTHING;

  /** Whether the command so far is whole, while the card's request for an IFS is out. */
  private boolean commandIsWhole;

  /** The card's last I-block, while the reader may ask for it again. */
  private byte[] unacknowledged = NOTHING;

  private byte[] response = NOTHING;
  private int delivered;

  T1Protocol(Link link) {
    this.link = link;
  }

  @Override
  public void begin() {
    input.clear();
    badParity = false;
    nad = 0;
    errors = 0;
    busy = false;
    asksForIfs = link.behaviour().ifsRequest != 0;
    resynchronise();
  }

  private void resynchronise() {
    ifsc = link.ifsc();
    ifsd = Block.DEFAULT_IFS;
    sendSequence = 0;
    receiveSequence = 0;
    dropChains();
  }

  private void dropChains() {
    command.clear();
    request = NO_REQUEST;
    unacknowledged = NOTHING;
    response = NOTHING;
  }

  @Override
  public boolean isBusy() {
    return busy;
  }

  int extension() {
    return extension;
  }

  boolean isInBlock() {
    return input.size() > 0;
  }

  @Override
  public void receive(int value, boolean parityIsEven) {
    extension = 1;
    input.add(value);
    badParity |= !parityIsEven;
    Edc edc = link.edc();
    if (input.size() < Block.PROLOGUE
        || input.size() < Block.PROLOGUE + input.at(2) + edc.length()) {
      return;
    }
    byte[] block = input.take();
    if (badParity || !edc.verifies(block)) {
      refuseDamaged(
          block, Block.EDC_ERROR, badParity ? "has a parity error" : "has a wrong " + edc);
    } else {
      link.record(Happening.BLOCK_IN, block);
      nad = Block.replyNad(block);
      dispatch(Block.pcb(block), Block.information(block));
    }
  }

  /** CWT has passed in the middle of a block. */
  void cutShort(int cwtEtus) {
    refuseDamaged(
        input.take(),
        badParity ? Block.EDC_ERROR : Block.OTHER_ERROR,
        "is unfinished after the CWT of " + cwtEtus + " etu");
  }

  private void refuseDamaged(byte[] block, int error, String reason) {
    link.record(Happening.BAD_BLOCK_IN, block);
    badParity = false;
    refuse(error, "a block " + reason);
    link.awaitSilence();
  }

  private void dispatch(int pcb, byte[] information) {
    int errorsBefore = errors;
    if (Block.isInformation(pcb)) {
      receiveInformation(pcb, information);
    } else if (Block.isReady(pcb) && information.length == 0) {
      receiveReady(Block.sequence(pcb));
    } else if (request != NO_REQUEST
        && pcb == (request | Block.RESPONSE)
        && Arrays.equals(information, parameter)) {
      receiveResponse();
    } else {
      receiveRequest(pcb, information);
    }
    errors = errors == errorsBefore ? 0 : errors;
  }

  /** Rules 7.1 to 7.3, and 7.5. A request for an IFS is repeated only once (rule 8). */
  private void refuse(int error, String what) {
    link.remark(what + ".");
    if (++errors > (request == Block.IFS ? 1 : MOST_ERRORS)) {
      return;
    }
    if (request == NO_REQUEST) {
      sendReady(error);
    } else {
      send(request, parameter);
    }
  }

  private void receiveInformation(int pcb, byte[] information) {
    String name = Block.name(pcb);
    if (request != NO_REQUEST || delivered < response.length) {
      refuse(Block.OTHER_ERROR, name + " came out of turn");
    } else if (Block.sequence(pcb) != receiveSequence) {
      refuse(Block.OTHER_ERROR, name + " came where N(S) = " + receiveSequence + " was due");
    } else if (information.length > ifsc) {
      refuse(
          Block.OTHER_ERROR, name + " has " + information.length + " bytes, and IFSC is " + ifsc);
    } else {
      receiveSequence ^= 1;
      unacknowledged = NOTHING;
      command.add(information);
      commandIsWhole = !Block.hasMore(pcb);
      takeTurn();
    }
  }

  /** Goes on from an I-block that has been accepted. */
  private void takeTurn() {
    boolean tooLong = command.size() > link.behaviour().commandLimit;
    if (asksForIfs) {
      asksForIfs = false;
      ask(Block.IFS, Bytes.of(link.behaviour().ifsRequest));
    } else if (!commandIsWhole) {
      if (tooLong) {
        ask(Block.ABORT, NOTHING);
      } else {
        sendReady(Block.NO_ERROR);
      }
    } else if (tooLong || command.size() < ApduShape.HEADER) {
      command.clear();
      respond(Status.bytes(Status.WRONG_LENGTH));
    } else {
      link.execute(command.take());
      work(link.keepAlive());
    }
  }

  private void work(long ticksAllowed) {
    busy = true;
    link.wakeAfter(Math.min(link.workLeft(), ticksAllowed));
  }

  @Override
  public void wake() {
    busy = false;
    if (!link.keepsWorking()) {
      respond(link.takeResponse());
    } else {
      long multiplier = link.workLeft() / Math.max(link.waitingTime(), 1) + 1;
      ask(Block.WTX, Bytes.of((int) Math.min(multiplier, MOST_MULTIPLIER)));
    }
  }

  private void respond(byte[] apdu) {
    response = apdu;
    delivered = 0;
    sendNextPiece();
  }

  private void sendNextPiece() {
    int end = Math.min(delivered + ifsd, response.length);
    int pcb = Block.informationPcb(sendSequence, end < response.length);
    unacknowledged = send(pcb, Arrays.copyOfRange(response, delivered, end));
    delivered = end;
    sendSequence ^= 1;
  }

  private void receiveReady(int wanted) {
    if (request != NO_REQUEST) {
      send(request, parameter);
    } else if (unacknowledged.length > 0 && wanted != sendSequence) {
      link.send(Happening.BLOCK_OUT, unacknowledged);
    } else if (delivered < response.length) {
      sendNextPiece();
    } else {
      sendReady(Block.NO_ERROR);
    }
  }

  private void receiveResponse() {
    int answered = request;
    request = NO_REQUEST;
    if (answered == Block.IFS) {
      ifsc = Bytes.at(parameter, 0);
      takeTurn();
    } else if (answered == Block.WTX) {
      extension = Bytes.at(parameter, 0);
      long granted = extension * link.waitingTime();
      work(link.workLeft() < granted ? granted : granted / 2);
    } else {
      // An R-block gives the right to send back to the reader (rule 9).
      command.clear();
      sendReady(Block.NO_ERROR);
    }
  }

  private void receiveRequest(int pcb, byte[] information) {
    int size = information.length == 1 ? Bytes.at(information, 0) : 0;
    if (pcb == Block.RESYNCH && information.length == 0) {
      resynchronise();
    } else if (pcb == Block.ABORT && information.length == 0) {
      dropChains();
    } else if (request != NO_REQUEST) {
      refuse(Block.OTHER_ERROR, "its " + Block.name(request) + " did not get its response");
      return;
    } else if (pcb == Block.IFS && size > 0 && size <= Block.LARGEST_IFS) {
      ifsd = size;
    } else {
      refuse(
          Block.OTHER_ERROR,
          "a block with the PCB " + Hex.format(pcb) + " is malformed, or not the reader's to send");
      return;
    }
    send(pcb | Block.RESPONSE, information);
  }

  private void ask(int pcb, byte[] information) {
    request = pcb;
    parameter = information;
    send(pcb, information);
  }

  private void sendReady(int error) {
    send(Block.readyPcb(receiveSequence, error), NOTHING);
  }

  private byte[] send(int pcb, byte[] information) {
    byte[] block = Block.build(nad, pcb, information, link.edc());
    link.send(Happening.BLOCK_OUT, block);
    return block;
  }

  @Override
  public void exchange(State state) {
    state.part("input", input);
    state.part("command", command);
    badParity = state.field("badParity", badParity);
    nad = state.field("nad", nad);
    ifsc = state.field("ifsc", ifsc);
    ifsd = state.field("ifsd", ifsd);
    sendSequence = state.field("sendSequence", sendSequence);
    receiveSequence = state.field("receiveSequence", receiveSequence);
    errors = state.field("errors", errors);
    asksForIfs = state.field("asksForIfs", asksForIfs);
    busy = state.field("busy", busy);
    extension = state.field("extension", extension);
    request = state.field("request", request);
    parameter = state.field("parameter", parameter);
    commandIsWhole = state.field("commandIsWhole", commandIsWhole);
    unacknowledged = state.field("unacknowledged", unacknowledged);
    response = state.field("response", response);
    delivered = state.field("delivered", delivered);
  }
}
