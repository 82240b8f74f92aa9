package dev.sec2410.internal.peripherals.aes;

import static dev.sec2410.internal.peripherals.aes.BlockCipher.WORDS;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import java.util.Arrays;

/**
 * Moves words from the FIFO through the cipher core into the RAM, a block at a time. A block is
 * done a fixed time after its latest word came, or after the block before it.
 */
final class Engine implements Stateful {
  private static final int NOWHERE = -1;

  final KeyExpansion expansion;
  final BlockFaults faults = new BlockFaults();

  private final Clock clock;
  private final CipherCore core;
  private final InputFifo fifo;
  private final Memory ram;
  private final Level ramClocked;
  private final int extraCycles;
  private final Alarm blockDone;
  private final int[] block = new int[WORDS];
  private final int[] keyStream = new int[WORDS];

  private int command;
  private int nextOffset = NOWHERE;
  private boolean ivWanted;

  /** Only CTR can deliver part of a block (14.5.1). */
  private int keyStreamUsed;

  Engine(
      Clock clock, CipherCore core, Memory ram, Level ramClocked, int extraCycles, int fifoWords) {
    this.clock = clock;
    this.core = core;
    this.ram = ram;
    this.ramClocked = ramClocked;
    this.extraCycles = extraCycles;
    fifo = new InputFifo(fifoWords);
    blockDone = clock.alarm("AES.block", this::deliverBlock);
    expansion = new KeyExpansion(clock, core, this::cycles, this::restart);
    ramClocked.onChange(high -> restart());
  }

  boolean holdsData() {
    return fifo.size() > 0;
  }

  boolean isInputReady() {
    return !blockDone.isSet() && !expansion.isRunning();
  }

  boolean isOutputReady() {
    return ramClocked.isHigh();
  }

  int command() {
    return command;
  }

  /** Changes to another command, which has a key size and a supported mode. */
  void obey(int newCommand) {
    command = newCommand;
    if (!Command.isCtr(command) && keyStreamUsed != 0) {
      keyStreamUsed = 0;
      faults.endBlock();
    }
    restart();
  }

  /** Takes a word, or returns false if there is no room. */
  boolean offer(int offset, int word, boolean endsPacket) {
    if (fifo.isFull()) {
      return false;
    }
    expansion.dataWritten(command);
    fifo.add(offset, word, endsPacket);
    if (keyStreamUsed + fifo.size() <= WORDS) {
      restart();
    }
    return true;
  }

  /** Drops the words of a last block that cannot be ciphered, and returns their number. */
  int dropPartialBlock() {
    int words = Command.isCtr(command) ? 0 : fifo.size() % WORDS;
    fifo.removeNewest(words);
    return words;
  }

  /** Drops all data, so that the next word begins a block. */
  void flush() {
    fifo.removeNewest(fifo.size());
    keyStreamUsed = 0;
    nextOffset = NOWHERE;
    ivWanted = false;
    faults.beginTransfer();
    blockDone.cancel();
  }

  /** Stores the IV behind the transfer's data, once all that has reached the RAM. */
  void insertIv() {
    ivWanted = true;
    deliverIv();
  }

  /** Gives the oldest block its whole time from now, if it can run. */
  private void restart() {
    boolean hasBlock = fifo.size() >= (Command.isCtr(command) ? 1 : WORDS);
    if (hasBlock && isOutputReady() && !expansion.isRunning()) {
      blockDone.at(faults.start(clock.edges()) + cycles(Command.keyWords(command)));
    } else {
      blockDone.cancel();
      deliverIv();
    }
  }

  private int cycles(int keyWords) {
    return KeySchedule.rounds(keyWords) + extraCycles;
  }

  private void deliverBlock() {
    int first = keyStreamUsed;
    int words = Math.min(fifo.size(), WORDS - first);
    for (int i = 0; i < words; i++) {
      block[i] = fifo.word(i);
    }
    if (Command.isCtr(command)) {
      addKeyStream(words);
    } else {
      core.cipher(command, block);
    }
    faults.spoil(block, first, words);
    if (keyStreamUsed == 0) {
      faults.endBlock();
    }
    for (int i = 0; i < words; i++) {
      ram.poke(fifo.offset(i), 4, block[i]);
    }
    if (fifo.endsPacket(words - 1)) {
      core.endSector();
    }
    nextOffset = fifo.offset(words - 1) + 4;
    fifo.removeOldest(words);
    restart();
  }

  private void addKeyStream(int words) {
    if (keyStreamUsed == 0) {
      core.nextKeyStream(command, keyStream);
    }
    for (int i = 0; i < words; i++) {
      block[i] ^= keyStream[keyStreamUsed + i];
    }
    keyStreamUsed = (keyStreamUsed + words) % WORDS;
  }

  private void deliverIv() {
    if (!ivWanted || holdsData() || !isOutputReady()) {
      return;
    }
    ivWanted = false;
    for (int i = 0; i < WORDS && nextOffset != NOWHERE && nextOffset < ram.size(); i++) {
      ram.poke(nextOffset, 4, core.chain(i));
      nextOffset += 4;
    }
  }

  void reset() {
    flush();
    expansion.cancel();
    Arrays.fill(keyStream, 0);
    command = 0;
  }

  @Override
  public void exchange(State state) {
    state.part("fifo", fifo);
    state.part("faults", faults);
    state.part("expansion", expansion);
    state.elements("keyStream", keyStream);
    keyStreamUsed = state.field("keyStreamUsed", keyStreamUsed);
    command = state.field("command", command);
    nextOffset = state.field("nextOffset", nextOffset);
    ivWanted = state.field("ivWanted", ivWanted);
  }
}
