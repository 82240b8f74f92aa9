package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Convention;
import dev.sec2410.internal.smartcard.iso.Edc;
import dev.sec2410.internal.smartcard.iso.Pps;
import dev.sec2410.internal.smartcard.iso.Rate;
import dev.sec2410.internal.smartcard.transcript.Happening;
import dev.sec2410.internal.smartcard.transcript.Recorder;

/** A processor card from one reset to the next: its ATR, a PPS, and then T=0 or T=1 (6.3.1). */
final class Session implements Stateful, CardReceiver.Listener, CardTransmitter.Listener {
  /** From the rise of RST to TS; the standard allows 400 to 40,000 cycles (6.2.2). */
  private static final long ATR_DELAY = 4000L * ClockLine.STEPS;

  /** EMV lets a receiver wait this much beyond CWT. */
  private static final int CWT_MARGIN_ETUS = 4;

  private enum Phase {
    /** Not reset yet, or beyond help until the next reset. */
    SILENT,
    ATR,
    /** The next character tells a PPS from a command. */
    NEGOTIABLE,
    PPS_REQUEST,
    PPS_RESPONSE,
    PROTOCOL
  }

  private final ClockLine clock;
  private final Recorder recorder;
  private final ClockCheck clockCheck;
  private final Blame blame;
  private final CharacterFaults characterFaults;
  private final MessageFaults messageFaults;
  private final Framing framing = new Framing();
  private final Buffer pps = new Buffer();
  private final GuardCheck guardCheck;
  private final CardReceiver receiver;
  private final CardTransmitter transmitter;
  private final ClockLine.Timer cwt;
  private final Executor executor;
  private final T0Protocol t0;
  private final T1Protocol t1;
  private AnswerToReset atr = new AnswerToReset(Bytes.of(Convention.DIRECT.ts()));
  private Phase phase = Phase.SILENT;
  private boolean listening;
  private boolean awaitsSilence;
  private boolean blockIsCounted;

  /** The position of the start bit of the last character that the card took. */
  private long lastTaken;

  private int protocol;
  private Rate rate = Rate.DEFAULT;
  private Terms terms = new Terms(atr);

  Session(
      Scheduler time, Contacts contacts, Recorder recorder, ClockCheck clockCheck, Blame blame) {
    this.recorder = recorder;
    this.clockCheck = clockCheck;
    this.blame = blame;
    clock = contacts.clk();
    characterFaults = new CharacterFaults(clock, framing, this::upset);
    messageFaults = new MessageFaults(blame);
    guardCheck = new GuardCheck(framing, blame);
    receiver = new CardReceiver(time, contacts, framing, recorder, characterFaults, this);
    transmitter = new CardTransmitter(time, contacts, framing, recorder, characterFaults, this);
    executor = new Executor(time, recorder, messageFaults, this::wake);
    Link link = new Services();
    t0 = new T0Protocol(link);
    t1 = new T1Protocol(link);
    cwt = clock.timer("card.cwt", this::cutBlockShort);
  }

  Executor executor() {
    return executor;
  }

  void offerFaults(Injector injector) {
    characterFaults.offerTo(injector);
    messageFaults.offerTo(injector);
  }

  private void upset() {
    blame.upset();
    if (phase == Phase.ATR || phase == Phase.PPS_RESPONSE) {
      blame.mislead();
    }
  }

  /** Listens, but never answers. */
  void beginMute() {
    listening = true;
  }

  void begin(AnswerToReset answer) {
    adopt(answer);
    listening = true;
    phase = Phase.ATR;
    protocol = atr.initialProtocol();
    rate = atr.initialRate();
    framing.set(atr, Rate.DEFAULT, false);
    framing.repetition = atr.protocols().contains(0);
    executor.reset();
    transmitter.holdUntil(clock.position() + messageFaults.atrDelay(ATR_DELAY));
    transmitter.send(Happening.ATR, atr.bytes());
  }

  private void adopt(AnswerToReset answer) {
    atr = answer;
    terms = new Terms(atr);
  }

  void end() {
    listening = false;
    phase = Phase.SILENT;
    awaitsSilence = false;
    blockIsCounted = false;
    blame.forget();
    characterFaults.cardWasReset();
    messageFaults.cardWasReset();
    pps.clear();
    cwt.cancel();
    executor.abandon();
    guardCheck.forget();
    receiver.abort();
    transmitter.abort();
    framing.reset();
  }

  void lineFell() {
    if (listening && !transmitter.isInCharacter()) {
      receiver.lineFell();
    }
  }

  /** The clock has changed while RST is high, and has stayed so. */
  void followClock() {
    if (phase == Phase.SILENT) {
      return;
    }
    if (!clock.isRunning()) {
      long idleFrom = hasTheTurn() ? clock.position() : guardCheck.idleFrom();
      // After a fault, the reader cannot know when the card has finished.
      clockCheck.stopped(atr.clockStop(), blame.isUpset() ? 0 : idleFrom);
    } else if (phase == Phase.ATR) {
      clockCheck.checkRateInReset();
    } else {
      checkClockRate();
    }
  }

  private void checkClockRate() {
    clockCheck.checkRate(terms.fastestClock(), "by the Fi of its ATR");
  }

  private Protocol active() {
    return protocol == 1 ? t1 : t0;
  }

  private void wake() {
    active().wake();
    offerEarlyAnswer();
  }

  /** Lets a fault bring forward an answer that only waits for the line to turn round. */
  private void offerEarlyAnswer() {
    long usual = lastTaken + framing.turnaround();
    if (transmitter.hasQueue() && !awaitsSilence && clock.position() < usual) {
      long chosen = lastTaken + messageFaults.turnaround(framing);
      if (chosen < usual) {
        transmitter.holdUntil(Math.max(chosen, clock.position()));
      }
    }
  }

  @Override
  public void frameIsDue(Happening what) {
    if (what == Happening.BLOCK_OUT) {
      messageFaults.block.happens();
    }
  }

  @Override
  public byte[] frameBegins(Happening what, byte[] bytes) {
    return switch (what) {
      case ATR -> messageFaults.alterAtr(bytes, atr);
      case BLOCK_OUT -> messageFaults.alterBlock(bytes, terms.edc());
      case ACKNOWLEDGEMENT, NULL, STATUS -> messageFaults.alterProcedure(bytes, t0.ins());
      default -> bytes;
    };
  }

  @Override
  public long waitingTime(boolean firstOfFrame) {
    if (phase != Phase.PROTOCOL) {
      boolean ts = phase == Phase.ATR && firstOfFrame;
      return ts ? Terms.LONGEST_ATR_DELAY : Terms.INITIAL_WAITING_ETUS * framing.etu;
    } else if (framing.blocks) {
      return firstOfFrame ? terms.bwt() * t1.extension() : terms.cwtEtus() * framing.etu;
    }
    return terms.wt();
  }

  @Override
  public void sending(long position, boolean sound) {
    awaitsSilence = false;
    receiver.abort();
    guardCheck.cardBegan(position);
    if (!sound) {
      guardCheck.loseTrack();
    }
  }

  @Override
  public void drained() {
    awaitsSilence = false;
    if (phase == Phase.ATR && !atr.isSpecific()) {
      phase = Phase.NEGOTIABLE;
      framing.repetition = protocol == 0;
    } else if (phase == Phase.PROTOCOL) {
      active().sent();
    } else {
      startProtocol();
    }
  }

  private void startProtocol() {
    phase = protocol <= 1 ? Phase.PROTOCOL : Phase.SILENT;
    framing.set(atr, rate, protocol == 1);
    framing.repetition = protocol == 0;
    active().begin();
  }

  @Override
  public void gaveUp() {
    phase = Phase.SILENT;
    blame.report(
        Problems.PARITY,
        "the reader rejected one of the card's characters five times, and the card gave up.\n"
            + describeEtu());
  }

  @Override
  public void arriving() {
    if (phase == Phase.PROTOCOL && !awaitsSilence && !hasTheTurn()) {
      countBlock();
    }
  }

  /** The first block after the ATR counts only once its first character has proved no PPS. */
  private void countBlock() {
    if (framing.blocks && !blockIsCounted) {
      blockIsCounted = true;
      messageFaults.block.happens();
    }
  }

  private void cutBlockShort() {
    blockIsCounted = false;
    t1.cutShort(terms.cwtEtus());
  }

  @Override
  public void missed(long position) {
    if (phase != Phase.SILENT) {
      guardCheck.readerBegan(position);
    }
  }

  @Override
  public void began(long position, boolean sound) {
    cwt.cancel();
    if (phase != Phase.SILENT) {
      guardCheck.readerBegan(position);
      clockCheck.characterBegan(position);
      checkClockRate();
    }
    if (!sound) {
      guardCheck.loseTrack();
    }
    if (awaitsSilence) {
      holdUntilSilent();
    }
  }

  private void holdUntilSilent() {
    transmitter.holdUntil(guardCheck.lastStart() + framing.guardTime() + 12 * framing.etu);
  }

  @Override
  public boolean received(int value, boolean parityIsEven) {
    if (phase == Phase.SILENT || awaitsSilence) {
      return false;
    }
    if (!parityIsEven) {
      blame.report(
          Problems.PARITY, "the card received a character with a parity error.\n" + describeEtu());
    }
    if (hasTheTurn()) {
      blame.report(
          Problems.PROTOCOL, "the card ignored a character, as it was the card's turn to send.");
    } else if (parityIsEven || !framing.repetition) {
      accept(value, parityIsEven);
    } else {
      return true;
    }
    return false;
  }

  private boolean hasTheTurn() {
    return transmitter.hasQueue() || (phase == Phase.PROTOCOL && active().isBusy());
  }

  private void accept(int value, boolean parityIsEven) {
    if (phase == Phase.NEGOTIABLE && value == Pps.PPSS) {
      phase = Phase.PPS_REQUEST;
    } else if (phase == Phase.NEGOTIABLE) {
      startProtocol();
    }
    lastTaken = guardCheck.lastStart();
    transmitter.holdUntil(lastTaken + framing.turnaround());
    if (phase == Phase.PPS_REQUEST) {
      receivePps(value, parityIsEven);
    } else if (phase == Phase.PROTOCOL) {
      countBlock();
      active().receive(value, parityIsEven);
      blockIsCounted = framing.blocks && t1.isInBlock();
      if (blockIsCounted) {
        // Some ATRs ask for a guard time that is longer than their own CWT.
        long longest = Math.max(terms.cwtEtus() * framing.etu, framing.guardTime());
        cwt.at(guardCheck.lastStart() + longest + longest / 250 + CWT_MARGIN_ETUS * framing.etu);
      }
    }
    offerEarlyAnswer();
  }

  private void receivePps(int value, boolean parityIsEven) {
    pps.add(value);
    if (!parityIsEven) {
      phase = Phase.SILENT;
    } else if (pps.size() > 1 && pps.size() == Pps.length(pps.at(1))) {
      byte[] request = pps.take();
      recorder.record(Happening.PPS_REQUEST, request);
      phase = Phase.SILENT;
      Negotiation.answer(request, atr, executor.behaviour().pps, blame)
          .flatMap(messageFaults::alterPps)
          .ifPresent(this::confirm);
    }
  }

  private void confirm(MessageFaults.PpsResponse answer) {
    phase = Phase.PPS_RESPONSE;
    protocol = answer.meaning().protocol();
    rate = answer.meaning().rate();
    transmitter.send(Happening.PPS_RESPONSE, answer.bytes());
  }

  private String describeEtu() {
    if (characterFaults.hasStruck()) {
      return "An injected fault has struck its line.";
    }
    return "Its etu is "
        + Words.decimal((double) framing.etu / ClockLine.STEPS)
        + " cycles of CLK; check SC.DLL, SC.DLM and SC.CLK_DIV against that.";
  }

  /** The session as its protocol sees it. */
  private final class Services implements Link {
    @Override
    public Behaviour behaviour() {
      return executor.behaviour();
    }

    @Override
    public int ifsc() {
      return atr.usableIfsc();
    }

    @Override
    public Edc edc() {
      return terms.edc();
    }

    @Override
    public void send(Happening what, byte[] bytes) {
      transmitter.send(what, bytes);
    }

    @Override
    public void awaitSilence() {
      awaitsSilence = transmitter.hasQueue();
      holdUntilSilent();
    }

    @Override
    public void record(Happening what, byte[] bytes) {
      recorder.record(what, bytes);
    }

    @Override
    public void remark(String message) {
      blame.report(Problems.PROTOCOL, "the card objects: " + message);
    }

    @Override
    public boolean takesData(byte[] header) {
      return executor.takesData(header);
    }

    @Override
    public void execute(byte[] command) {
      executor.execute(command, protocol);
    }

    @Override
    public long workLeft() {
      return executor.workLeft();
    }

    @Override
    public boolean keepsWorking() {
      return executor.keepsWorking(waitingTime());
    }

    @Override
    public byte[] takeResponse() {
      return executor.takeResponse();
    }

    @Override
    public long waitingTime() {
      return clock.ticks(framing.blocks ? terms.bwt() : terms.wt());
    }

    @Override
    public void wakeAfter(long ticks) {
      executor.wakeAfter(ticks);
    }
  }

  @Override
  public void exchange(State state) {
    state.part("executor", executor);
    adopt(new AnswerToReset(state.field("atr", atr.bytes())));
    state.part("framing", framing);
    state.part("pps", pps);
    state.part("guardCheck", guardCheck);
    state.part("receiver", receiver);
    state.part("transmitter", transmitter);
    state.part("t0", t0);
    state.part("t1", t1);
    phase = state.field("phase", phase);
    listening = state.field("listening", listening);
    awaitsSilence = state.field("awaitsSilence", awaitsSilence);
    blockIsCounted = state.field("blockIsCounted", blockIsCounted);
    lastTaken = state.field("lastTaken", lastTaken);
    state.part("blame", blame);
    state.part("characterFaults", characterFaults);
    protocol = state.field("protocol", protocol);
    rate = new Rate(state.field("rate", rate.code()));
  }
}
