package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.cpu.Interpreter;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Port;
import dev.sec2410.internal.core.timing.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The timing model, memoised: the states in which the interpreter has met warm instructions, and
 * where each outcome led. It holds no rule of timing itself.
 */
final class TimingGraph {
  /** The variant of an instruction that did more than its edge could tell. */
  static final int UNREPEATABLE = -2;

  /** About 3 MB, with their edges. */
  private static final int MOST_NODES = 24_000;

  private static final int BUCKETS = 4096;
  private static final int MOST_BANKS = Integer.SIZE - FastForward.SETTING_BITS;

  /** No branch is followed to more targets, since each is searched for. */
  private static final int MOST_EDGES = 96;

  final List<Bank> banks = new ArrayList<>();
  private final Execution execution;
  private final Shape captured = new Shape();
  private final Map<Shape, Shape> shapes = new HashMap<>();
  private final Set<Decoded> instructions = Collections.newSetFromMap(new IdentityHashMap<>());
  private final @Nullable Node[] buckets = new Node[BUCKETS];
  private int size;

  TimingGraph(Execution execution) {
    this.execution = execution;
    for (Region region : execution.bus.regions()) {
      if (region.device() instanceof Memory memory && banks.size() < MOST_BANKS) {
        banks.add(new Bank(region, memory));
      }
    }
  }

  boolean isFull() {
    return size >= MOST_NODES;
  }

  boolean dependsOn(Decoded instruction) {
    return instructions.contains(instruction);
  }

  /** The core's settings, and above them a bit for each bank that has no clock or is tapped. */
  int mode() {
    int mode = execution.fastForward.settings();
    for (int i = 0; i < banks.size(); i++) {
      Region region = banks.get(i).region();
      if (!region.isClocked() || execution.data.isTapped(region.base(), region.size())) {
        mode |= closed(i);
      }
    }
    return mode;
  }

  private static int closed(int bank) {
    return 1 << (FastForward.SETTING_BITS + bank);
  }

  /** The core's present state, or null if no instruction here can be memoised. */
  @Nullable Node find(Decoded next, int mode) {
    int pc = execution.registers.pc();
    if (!isPlainCode(pc, next.size) || !execution.fastForward.capture(captured)) {
      return null;
    }
    int itState = execution.registers.itState();
    int bucket = (pc >>> 1) & (BUCKETS - 1);
    for (Node node = buckets[bucket]; node != null; node = node.nextInBucket) {
      if (node.pc == pc
          && node.itState == itState
          && node.mode == mode
          && node.shape.equals(captured)) {
        return node;
      }
    }
    Node added = new Node(pc, itState, mode, intern(captured), next);
    added.nextInBucket = buckets[bucket];
    buckets[bucket] = added;
    instructions.add(next);
    size++;
    return added;
  }

  private Shape intern(Shape shape) {
    Shape known = shapes.get(shape);
    if (known == null) {
      known = shape.copy();
      shapes.put(known, known);
    }
    return known;
  }

  /** Over the System bus, a fetch may reach a device, which has a state of its own. */
  private boolean isPlainCode(int pc, int bytes) {
    int bank = Port.of(pc) == Port.CODE ? bankAt(pc, bytes, false) : -1;
    return bank >= 0 && banks.get(bank).region().clockEnable() == null;
  }

  private int bankAt(int address, int length, boolean write) {
    for (int i = 0; i < banks.size(); i++) {
      Region region = banks.get(i).region();
      if (region.contains(address)) {
        return region.isPlain(address, length, write) ? i : -1;
      }
    }
    return -1;
  }

  /** The {@link Edge#variant} of what the interpreter has just done from a node. */
  int variantOf(Node from, Interpreter interpreter) {
    Decoded done = from.decoded;
    if (!interpreter.conditionHeld()) {
      return Edge.CONDITION_FAILED;
    } else if (FastForward.mayTrap(from.mode, done.op, interpreter.cycles())) {
      return UNREPEATABLE;
    } else if (done.transfers == 0) {
      return Costs.dependsOnOperands(done.op) ? interpreter.cycles() : 0;
    }
    int address = interpreter.address();
    int bank = bankAt(address, done.transfers * done.transferSize, done.stores);
    return bank < 0 || (from.mode & closed(bank)) != 0
        ? UNREPEATABLE
        : Edge.access(bank, address & (done.transferSize - 1));
  }

  /** Returns null if the node has too many. */
  @Nullable Edge connect(Node from, int variant, int target, Node to, long tally) {
    int edges = 0;
    for (Edge edge = from.edges; edge != null; edge = edge.next) {
      edges++;
    }
    if (edges == MOST_EDGES) {
      return null;
    }
    from.edges = new Edge(variant, target, to, tally, from.edges);
    size += edges == 0 ? 0 : 1;
    return from.edges;
  }
}
