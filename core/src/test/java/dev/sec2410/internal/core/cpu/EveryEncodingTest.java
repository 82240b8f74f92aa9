package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.cpu.Rig.CODE;
import static dev.sec2410.internal.core.cpu.Rig.SPIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.isa.Decoder;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.unicorn.UnicornEngine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Runs single instructions on random registers. Unicorn must accept whatever the decoder does, and
 * its loads and stores must agree with the core's own, faults and cycles included.
 */
class EveryEncodingTest {
  private static final int SAMPLE = Integer.getInteger("encodings.sample", 12_000);
  private static final int DATA = 0x4000;
  private static final int DATA_SIZE = 0x2000;

  @AutoClose private final Rig unicorn = new Rig();
  @AutoClose private final Rig java = new Rig(WithoutLoadsAndStores::new);
  private final SplittableRandom random = new SplittableRandom(2410);

  private static final class WithoutLoadsAndStores implements Engine {
    private final Execution execution;
    private final Engine engine;

    WithoutLoadsAndStores(Execution execution) {
      this.execution = execution;
      engine = new UnicornEngine(execution);
    }

    @Override
    public boolean run() throws Trap {
      return execution.next().transfers == 0 && engine.run();
    }

    @Override
    public void close() {
      engine.close();
    }
  }

  @Test
  void sixteenBitEncodings() {
    int stride = Math.max(0xE800 / SAMPLE, 1) | 1;
    for (int encoding = 0; encoding < 0xE800; encoding += stride) {
      compare(encoding);
    }
  }

  @Test
  void thirtyTwoBitEncodings() {
    Map<Op, Integer> counts = new EnumMap<>(Op.class);
    for (int draws = 0; draws < 200 * SAMPLE; draws++) {
      int first = random.nextInt(0xE800, 0x1_0000);
      int second = random.nextInt(0x1_0000) | (random.nextBoolean() ? 0xF000 : 0);
      second &= random.nextInt(4) == 0 ? 0xFF8F : -1;
      if (counts.merge(Decoder.decode(first, second).op(), 1, Integer::sum) <= SAMPLE / 80) {
        compare(first << 16 | second);
      }
    }
    assertThat(counts).containsKeys(Op.TBH, Op.RBIT, Op.SDIV, Op.STRD, Op.LDM, Op.PLD, Op.NOP);
  }

  private void compare(int encoding) {
    int[] values = random.ints(15, 0, 8).map(this::operand).toArray();
    int flags = random.nextInt() & 0xF800_0000 | 1 << 24;
    byte[] data = new byte[64];
    random.nextBytes(data);
    List<byte[]> memories = new ArrayList<>();
    for (Rig rig : List.of(unicorn, java)) {
      rig.ram.poke(0, 4, Rig.STACK);
      rig.ram.poke(4, 4, CODE | 1);
      rig.cpu.reset(0, 0);
      rig.put(rig.put(CODE, encoding), SPIN, SPIN);
      rig.ram.load(values[0] & 0x1FC0 | DATA, data);
      for (int number = 0; number < values.length; number++) {
        rig.set(number, values[number]);
      }
      rig.cpu.debug().setXpsr(flags);
      rig.cpu.step(rig.time.now() + 100);
      byte[] memory = new byte[rig.ram.size()];
      rig.ram.copyTo(0, memory);
      memories.add(memory);
    }
    String name = Integer.toHexString(encoding);
    assertThat(observe(unicorn)).as(name).isEqualTo(observe(java));
    assertThat(Arrays.mismatch(memories.get(0), memories.get(1))).as(name).isEqualTo(-1);
  }

  private int operand(int kind) {
    return switch (kind) {
      case 0 -> random.nextInt();
      case 1 -> random.nextInt(64);
      case 2 -> DATA + random.nextInt(DATA_SIZE);
      default -> DATA + 4 * random.nextInt(DATA_SIZE / 4);
    };
  }

  private static List<Object> observe(Rig rig) {
    return List.of(
        IntStream.range(0, 16).map(rig::register).boxed().toList(),
        rig.cpu.debug().xpsr(),
        rig.cpu.time(),
        rig.read(0xE000_ED28));
  }
}
