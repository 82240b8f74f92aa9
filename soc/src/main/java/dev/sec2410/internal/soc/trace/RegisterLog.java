package dev.sec2410.internal.soc.trace;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.system.BitBandAlias;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.soc.BootSecrets;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.NamePattern;
import dev.sec2410.internal.soc.Observer;
import dev.sec2410.internal.soc.TextOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Writes a row for each register that the core reads or writes, at the tick when its block saw
 * that. The latest reads are held back, in case they turn out to be a poll.
 */
public final class RegisterLog implements Observer {
  /** The most reads in one turn of a poll that is folded. */
  private static final int LONGEST_POLL = 4;

  private static final int NO_POLL = -1;

  private final Observation core;
  private final Bus bus;
  private final BootSecrets secrets;
  private final Scheduler time;
  private final boolean wantsAll;
  private final Map<Region, TracedBlock> blocks = new HashMap<>();
  private final TextOutput out;
  private final RegisterRows rows;

  /** Those held back, the earliest first, and then the one being noted. */
  private final RegisterAccess[] recent = new RegisterAccess[LONGEST_POLL + 1];

  private int held;

  /** The boot ROM reads the keys only after a reset, so this is looked up no more often. */
  private boolean hasKeys;

  /** The held read that a poll will make next. */
  private int expected = NO_POLL;

  /**
   * Starts one, of the blocks and registers that some patterns match or, without any, of all.
   *
   * @throws IllegalArgumentException if a pattern matches nothing
   */
  public RegisterLog(Machine machine, TextOutput output, List<String> patterns) {
    core = machine.cpu.observation();
    bus = machine.board.bus();
    time = machine.board.time();
    secrets = machine.narrator.secrets;
    hasKeys = secrets.exist();
    wantsAll = patterns.isEmpty();
    Predicate<String> wanted = wantsAll ? name -> true : filter(patterns);
    for (Region region : bus.regions()) {
      if (region.device() instanceof RegisterWindow window) {
        blocks.put(region, new TracedBlock(region, window, wanted));
      }
    }
    Arrays.setAll(recent, n -> new RegisterAccess());
    out = output;
    rows = new RegisterRows(out, machine.narrator);
  }

  private Predicate<String> filter(List<String> patterns) {
    List<String> names = new ArrayList<>();
    for (Region region : bus.regions()) {
      if (region.device() instanceof RegisterWindow window) {
        TracedBlock.names(region, window).forEach(names::add);
      }
    }
    List<NamePattern> wanted = NamePattern.all(patterns, "block or register", names);
    return name -> wanted.stream().anyMatch(pattern -> pattern.matches(name));
  }

  @Override
  public boolean hearsInstructions() {
    return true;
  }

  @Override
  public void accessed(int address, int size, boolean write, int value) {
    int target = targetOf(address, size);
    TracedBlock block = blocks.get(bus.regionAt(target));
    if (block == null || !block.wants(target - block.region.base(), block.window.answered())) {
      return;
    }
    RegisterAccess access = recent[held];
    access.block = block;
    access.offset = target - block.region.base();
    access.size = size;
    access.write = write;
    access.pc = core.register(Instruction.PC);
    access.isSecret = isSecret(access.pc);
    access.word = access.isSecret ? 0 : block.window.latestWord();
    access.answered = block.window.answered();
    // An alias has a word for each bit, so its own address tells the bit of the target's word.
    access.aliasedBit = target == address ? RegisterAccess.NO_BIT : (address >>> 2) % Integer.SIZE;
    access.firstTick = time.now();
    access.times = 1;
    fold(access);
  }

  private boolean isSecret(int pc) {
    return hasKeys && BootSecrets.areHandledAt(pc);
  }

  private int targetOf(int address, int size) {
    Region region = bus.regionAt(address);
    return region != null && region.device() instanceof BitBandAlias alias
        ? alias.target(address - region.base(), size)
        : address;
  }

  private void fold(RegisterAccess access) {
    for (int n = held - 1; expected == NO_POLL && n >= 0; n--) {
      if (access.isSameAs(recent[n])) {
        release(n);
        expected = 0;
      }
    }
    if (expected != NO_POLL && access.isSameAs(recent[expected])) {
      recent[expected].times++;
      recent[expected].lastTick = access.firstTick;
      expected = (expected + 1) % held;
      return;
    }
    held++;
    if (access.write) {
      release(held);
    } else if (expected != NO_POLL) {
      release(held - 1);
    } else if (held > LONGEST_POLL) {
      release(1);
    }
  }

  /** Writes the earliest that are held. */
  private void release(int count) {
    for (int n = 0; n < count; n++) {
      RegisterAccess earliest = recent[0];
      rows.write(earliest);
      System.arraycopy(recent, 1, recent, 0, LONGEST_POLL);
      recent[LONGEST_POLL] = earliest;
    }
    held -= count;
    expected = NO_POLL;
  }

  @Override
  public void refused(int address, int size, boolean write, int value) {
    int target = targetOf(address, size);
    TracedBlock block = blocks.get(bus.regionAt(target));
    String name = null;
    if (block != null) {
      int offset = target - block.region.base();
      if (!block.wants(offset, block.overlapping(offset, size))) {
        return;
      }
      name = block.window.nameAt(offset, write);
    } else if (!wantsAll) {
      return;
    }
    release(held);
    int pc = core.register(Instruction.PC);
    String place = name == null ? secrets.hideIn(Words.hex(address), pc) : name;
    rows.refusal(time.now(), place, write, size, value, isSecret(pc), pc);
  }

  @Override
  public void wasReset() {
    hasKeys = secrets.exist();
  }

  @Override
  public void restored() {
    release(held);
    hasKeys = secrets.exist();
    out.put("# restored from a snapshot\n");
  }

  @Override
  public void paused() {
    out.check();
  }

  @Override
  public void stopped() {
    release(held);
    out.finish();
  }
}
