package dev.sec2410.internal.soc.gdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.soc.Machine;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the packets of a client while the chip is halted (GDB's manual, appendix E). */
final class Protocol {
  static final String ERROR = "E01";

  private static final Logger LOG = LoggerFactory.getLogger(Protocol.class);
  private static final String OK = "OK";
  private static final String UNSUPPORTED = "";
  private static final String READ_TARGET = "qXfer:features:read:target.xml:";
  private static final String FEATURES =
      "PacketSize="
          + Integer.toHexString(Connection.PACKET_BYTES)
          + ";QStartNoAckMode+;qXfer:features:read+;vContSupported+;ReverseStep+;ReverseContinue+";
  private static final int MOST_POINTS = 1024;
  private static final int FAREWELL_POLLS = 10;
  private static final long FAREWELL_POLL_MILLIS = 200;
  private static final char ESCAPE = '}';
  private static final HexFormat HEX = HexFormat.of();

  /** What a packet asks of the run. */
  enum Request {
    NONE,
    CONTINUE,
    STEP,
    REVERSE_CONTINUE,
    REVERSE_STEP,
    DETACH,
    KILL;

    boolean isStep() {
      return this == STEP || this == REVERSE_STEP;
    }

    boolean isBackward() {
      return this == REVERSE_CONTINUE || this == REVERSE_STEP;
    }
  }

  private final Link link;
  private final Machine machine;
  private final Lookout lookout;
  private final TargetRegisters registers;
  private final TargetMemory memory;
  private final Monitor monitor;

  /** Whether the client expects the server to outlive the program. */
  private boolean extended;

  /** Whether such a client has killed the program, and may yet run it again. */
  private boolean killed;

  Protocol(
      Link link, Machine machine, Timeline timeline, Lookout lookout, Supplier<String> transcript) {
    this.link = link;
    this.machine = machine;
    this.lookout = lookout;
    registers = new TargetRegisters(machine);
    memory = new TargetMemory(machine, timeline);
    monitor = new Monitor(machine, timeline, lookout, transcript);
  }

  /** Parts from a client for which the program is gone. An extended one first asks what is left. */
  void seeOff() {
    for (int i = 0; extended && i < FAREWELL_POLLS; i++) {
      Link.News news = link.poll(FAREWELL_POLL_MILLIS);
      if (news == Link.News.PACKET) {
        boolean asksForThreads = link.take().equals("qfThreadInfo");
        link.send(asksForThreads ? "l" : ERROR);
        extended = !asksForThreads;
      } else if (news == Link.News.DROPPED) {
        extended = false;
      }
    }
    link.hangUp();
    forgetClient();
  }

  boolean isKilled() {
    return killed;
  }

  void forgetClient() {
    extended = false;
    killed = false;
    lookout.breakpoints.clear();
    lookout.watchpoints.clear();
  }

  /** Replies to a packet, unless it resumes the chip. */
  Request answer(String packet, Stop stop) {
    try {
      Request request = requestOf(packet);
      if (request == Request.KILL && extended) {
        killed = true;
        if (!packet.equals("k")) {
          link.send(OK);
        }
        return Request.NONE;
      }
      if (request == Request.NONE) {
        link.send(packet.isEmpty() ? UNSUPPORTED : reply(packet, stop));
      } else {
        memory.finishLoad();
      }
      if (packet.equals("QStartNoAckMode")) {
        link.stopAcknowledging();
      } else if (request == Request.DETACH || packet.startsWith("vKill;")) {
        link.send(OK);
      }
      return request;
    } catch (IllegalArgumentException | IllegalStateException refusal) {
      LOG.debug("A packet of GDB's is refused", refusal);
      link.send(ERROR);
      return Request.NONE;
    }
  }

  /** A signal means nothing to firmware, and there is one thread, which takes the first action. */
  private static Request requestOf(String packet) {
    if (packet.matches("c|C\\p{XDigit}{2}|vCont;[cC].*")) {
      return Request.CONTINUE;
    } else if (packet.matches("s|S\\p{XDigit}{2}|vCont;[sS].*")) {
      return Request.STEP;
    } else if (packet.matches("D|D;.*")) {
      return Request.DETACH;
    } else if (packet.equals("k") || packet.startsWith("vKill;")) {
      return Request.KILL;
    }
    return switch (packet) {
      case "bc" -> Request.REVERSE_CONTINUE;
      case "bs" -> Request.REVERSE_STEP;
      default -> Request.NONE;
    };
  }

  private String reply(String packet, Stop stop) {
    String rest = packet.substring(1);
    return switch (packet.charAt(0)) {
      case '?' -> Stop.of(stop.signal(), "").reply();
      case '!' -> done(() -> extended = true);
      case 'H', 'T' -> OK;
      case 'g' -> HEX.formatHex(registers.readAll());
      case 'G' -> done(() -> registers.writeAll(HEX.parseHex(rest)));
      case 'p' -> HEX.formatHex(registers.read(number(rest)));
      case 'P' -> writeRegister(fields(rest, "=", 2));
      case 'm' -> readMemory(fields(rest, ",", 2));
      case 'M' -> writeMemory(fields(rest, "[,:]", 3), HEX::parseHex);
      case 'X' -> writeMemory(fields(rest, "[,:]", 3), Protocol::unescape);
      case 'Z', 'z' -> setPoint(packet.charAt(0) == 'Z', fields(rest, ",", 3));
      default -> query(packet);
    };
  }

  private String query(String packet) {
    if (packet.startsWith("qSupported")) {
      return FEATURES;
    } else if (packet.startsWith(READ_TARGET)) {
      return readTarget(fields(packet.substring(READ_TARGET.length()), ",", 2));
    } else if (packet.startsWith("qRcmd,")) {
      return command(new String(HEX.parseHex(fields(packet, ",", 2).get(1)), UTF_8));
    } else if (packet.startsWith("vRun;")) {
      killed = false;
      machine.reloader.restart();
      return Stop.TRAP.reply();
    }
    return switch (packet) {
      case "QStartNoAckMode" -> OK;
      case "vCont?" -> "vCont;c;C;s;S";
      case "qAttached" -> "1";
      case "qC" -> "QC1";
      case "qfThreadInfo" -> killed ? "l" : "m1";
      case "qsThreadInfo" -> "l";
      default -> UNSUPPORTED;
    };
  }

  private static String readTarget(List<String> range) {
    String xml = TargetRegisters.DESCRIPTION;
    int from = atMost(number(range.get(0)), xml.length());
    int to = from + atMost(number(range.get(1)), xml.length() - from);
    return (to == xml.length() ? "l" : "m") + xml.substring(from, to);
  }

  private String command(String line) {
    try {
      memory.finishLoad();
      String output = monitor.execute(line);
      if (!output.isEmpty()) {
        link.print(output);
      }
      return OK;
    } catch (IllegalArgumentException | IllegalStateException refusal) {
      link.print(String.valueOf(refusal.getMessage()));
      return ERROR;
    }
  }

  private String writeRegister(List<String> fields) {
    int register = number(fields.get(0));
    byte[] value = HEX.parseHex(fields.get(1));
    // GDB ends a load by setting PC. Code in the flash must wait for the boot ROM to set that up.
    boolean endsLoad = register == Instruction.PC && memory.finishLoad();
    if (endsLoad && !memory.canFetch(Integer.reverseBytes(number(fields.get(1))))) {
      machine.reloader.restart();
    } else {
      registers.write(register, value);
    }
    return OK;
  }

  private String readMemory(List<String> range) {
    int length = atMost(number(range.get(1)), Connection.PACKET_BYTES / 2);
    byte[] bytes = memory.read(number(range.get(0)), length);
    return bytes.length == 0 ? ERROR : HEX.formatHex(bytes);
  }

  private String writeMemory(List<String> fields, Function<String, byte[]> decoder) {
    byte[] bytes = decoder.apply(fields.get(2));
    if (bytes.length != number(fields.get(1))) {
      return ERROR;
    }
    memory.write(number(fields.get(0)), bytes);
    return OK;
  }

  private static byte[] unescape(String data) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    boolean escaped = false;
    for (int i = 0; i < data.length(); i++) {
      char next = data.charAt(i);
      if (escaped || next != ESCAPE) {
        bytes.write(escaped ? next ^ 0x20 : next);
      }
      escaped = !escaped && next == ESCAPE;
    }
    return bytes.toByteArray();
  }

  private String setPoint(boolean insert, List<String> fields) {
    int type = number(fields.get(0));
    int address = number(fields.get(1));
    int length = number(fields.get(2));
    return switch (type) {
      case 0, 1 ->
          update(lookout.breakpoints, insert, new Lookout.Breakpoint(address & ~1, type == 1));
      case 2 -> watch(insert, Watchpoint.Kind.WRITE, address, length);
      case 3 -> watch(insert, Watchpoint.Kind.READ, address, length);
      case 4 -> watch(insert, Watchpoint.Kind.ACCESS, address, length);
      default -> UNSUPPORTED;
    };
  }

  private String watch(boolean insert, Watchpoint.Kind kind, int address, int length) {
    return length == 0
        ? ERROR
        : update(lookout.watchpoints, insert, new Watchpoint(kind, address, length));
  }

  private static <T> String update(Set<T> points, boolean insert, T point) {
    if (!insert) {
      points.remove(point);
    } else if (points.size() < MOST_POINTS) {
      points.add(point);
    }
    return points.contains(point) == insert ? OK : ERROR;
  }

  private static String done(Runnable action) {
    action.run();
    return OK;
  }

  private static List<String> fields(String text, String separator, int count) {
    List<String> fields = List.of(text.split(separator, count));
    if (fields.size() != count) {
      throw new IllegalArgumentException("the packet has too few fields");
    }
    return fields;
  }

  private static int number(String hex) {
    return Integer.parseUnsignedInt(hex, 16);
  }

  private static int atMost(int unsigned, int most) {
    return (int) Math.min(Integer.toUnsignedLong(unsigned), most);
  }
}
