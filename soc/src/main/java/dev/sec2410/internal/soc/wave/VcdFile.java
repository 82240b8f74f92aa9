package dev.sec2410.internal.soc.wave;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.TextOutput;
import dev.sec2410.internal.soc.wave.Channel.Group;
import java.util.List;
import java.util.Locale;

/**
 * A value change dump (IEEE 1364, clause 18), in the part of that format which libsigrok 0.5 reads.
 * That drops what follows a vector's value or a comment among the changes, and updates only the
 * first variable of a code. So a number is a real, and each name of a pin has its own code.
 */
public final class VcdFile implements Scope.Sink {
  private static final long NANOS_PER_MICROSECOND = 1000;
  private static final long HALF_TICKS_PER_MICROSECOND = 2 * Ticks.PER_MICROSECOND;

  private final TextOutput out;
  private final String[] codes;
  private final boolean[] isReal;
  private long time = -1;
  private boolean inFirstValues;

  private VcdFile(TextOutput output, List<Channel> channels) {
    out = output;
    codes = new String[channels.size()];
    isReal = new boolean[channels.size()];
    out.put("$version SEC2410 emulator $end\n$timescale 1 ns $end\n$scope module chip $end\n");
    for (Group group : channels.stream().map(Channel::group).distinct().toList()) {
      out.put("$scope module " + group.name().toLowerCase(Locale.ROOT) + " $end\n");
      for (int n = 0; n < codes.length; n++) {
        if (channels.get(n).group() == group) {
          declare(n, channels.get(n));
        }
      }
      out.put("$upscope $end\n");
    }
    out.put("$upscope $end\n$enddefinitions $end\n");
  }

  /**
   * Starts a file of the signals that some patterns match or, without any, of all.
   *
   * @throws IllegalArgumentException if a pattern matches nothing
   */
  public static Scope record(Machine machine, TextOutput output, List<String> patterns) {
    List<Channel> channels = Channels.matching(machine, patterns);
    return new Scope(machine, channels, new VcdFile(output, channels));
  }

  private void declare(int n, Channel channel) {
    codes[n] = code(n);
    isReal[n] = channel.width() > 1;
    out.put(isReal[n] ? "$var real 64 " : "$var wire 1 ");
    out.put(codes[n] + " " + channel.name() + " $end\n");
  }

  /** Of letters alone, so that none looks like a keyword or a time to a simple reader. */
  private static String code(int n) {
    String letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    String higher = n < letters.length() ? "" : code(n / letters.length() - 1);
    return higher + letters.charAt(n % letters.length());
  }

  @Override
  public void changed(int channel, long halfTick, long value) {
    if (halfTick != time) {
      stamp(halfTick);
    }
    if (isReal[channel]) {
      out.put('r').decimal(value, 0).put(' ');
    } else {
      out.put(value == 0 ? '0' : '1');
    }
    out.put(codes[channel]).put('\n');
  }

  private void stamp(long halfTick) {
    if (inFirstValues) {
      out.put("$end\n");
    }
    long micros = halfTick / HALF_TICKS_PER_MICROSECOND;
    long rest = halfTick % HALF_TICKS_PER_MICROSECOND * NANOS_PER_MICROSECOND;
    long nanos = (rest + HALF_TICKS_PER_MICROSECOND / 2) / HALF_TICKS_PER_MICROSECOND;
    out.put('#').decimal(micros * NANOS_PER_MICROSECOND + nanos, 0).put('\n');
    inFirstValues = time < 0;
    if (inFirstValues) {
      out.put("$dumpvars\n");
    }
    time = halfTick;
  }

  @Override
  public void paused() {
    out.check();
  }

  @Override
  public void ended(long halfTick) {
    stamp(halfTick);
    out.finish();
  }
}
