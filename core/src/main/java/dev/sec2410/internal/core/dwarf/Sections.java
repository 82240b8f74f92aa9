package dev.sec2410.internal.core.dwarf;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The debug sections of one file while they are being read. Their parts may be shared any number of
 * times, so a small file could take any time and memory: both are rationed here.
 */
final class Sections {
  private static final long MOST_STEPS = 200_000_000;
  private static final long STEPS_OF_A_THROW = 1000;
  private static final long DEFLATE_BEST_RATIO = 1032;
  private static final int COMPRESSION_HEADER = 12;
  private static final int ELFCOMPRESS_ZLIB = 1;

  final Program program;
  private final Map<String, ByteBuffer> contents = new HashMap<>();
  private final long mostMib;
  private long steps = MOST_STEPS;
  private long memory;
  private @Nullable Damage firstDamage;

  Sections(Program program, long room) {
    this.program = program;
    memory = room;
    mostMib = room >> 20;
  }

  /** The heap that is left. */
  long room() {
    return Math.max(memory, 0);
  }

  /** All of a section, which is empty if it is missing or cannot be read. */
  Cursor open(String name) {
    if (!contents.containsKey(name)) {
      contents.put(name, ByteBuffer.allocate(0));
      attempt(() -> contents.put(name, load(name).order(LITTLE_ENDIAN)));
    }
    return new Cursor(this, name, contents.getOrDefault(name, ByteBuffer.allocate(0)));
  }

  Cursor open(String name, long offset) {
    return open(name).at(offset);
  }

  private ByteBuffer load(String name) {
    try {
      Optional<Program.Section> section = program.section(name);
      if (section.isPresent()) {
        ByteBuffer bytes = section.get().bytes();
        return section.get().compressed() ? inflateElf(name, bytes) : bytes;
      }
      // The older GNU form has "ZLIB" and a big-endian size of 64 bits.
      return program
          .section(".z" + name.substring(1))
          .map(old -> inflate(name, old.bytes(), header(name, old.bytes()).getInt(8)))
          .orElseGet(() -> ByteBuffer.allocate(0));
    } catch (IllegalArgumentException unreadable) {
      throw new Damage(name, String.valueOf(unreadable.getMessage()));
    }
  }

  private static ByteBuffer header(String name, ByteBuffer bytes) {
    if (bytes.limit() < COMPRESSION_HEADER) {
      throw new Damage(name, "its compression header is cut short");
    }
    return bytes.slice(0, COMPRESSION_HEADER);
  }

  private ByteBuffer inflateElf(String name, ByteBuffer bytes) {
    ByteBuffer header = header(name, bytes).order(LITTLE_ENDIAN);
    if (header.getInt(0) != ELFCOMPRESS_ZLIB) {
      throw new Damage(name, "it is not compressed with zlib; link with -gz=zlib or without -gz");
    }
    return inflate(name, bytes, header.getInt(4));
  }

  private ByteBuffer inflate(String name, ByteBuffer bytes, int size) {
    if (size < 0 || size > memory || size > DEFLATE_BEST_RATIO * bytes.limit()) {
      throw new Damage(name, "it is too large to unpack");
    }
    keep(name, size);
    int start = bytes.arrayOffset() + COMPRESSION_HEADER;
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(bytes.array(), start, bytes.limit() - COMPRESSION_HEADER))) {
      byte[] unpacked = new byte[size];
      if (in.readNBytes(unpacked, 0, size) != size || in.read() >= 0) {
        throw new Damage(name, "it does not unpack to the size that it states");
      }
      return ByteBuffer.wrap(unpacked);
    } catch (IOException error) {
      throw new Damage(name, "it cannot be unpacked: " + error.getMessage());
    }
  }

  /** Reads one part, and goes on without it if it is damaged. */
  void attempt(Runnable part) {
    try {
      if (!isExhausted()) {
        part.run();
      }
    } catch (Damage damage) {
      firstDamage = firstDamage == null ? damage : firstDamage;
      steps -= STEPS_OF_A_THROW;
    }
  }

  private boolean isExhausted() {
    return steps < 0 || memory < 0;
  }

  /** Attempts each unit of a section, with a cursor after its length and the unit's offset. */
  void forEachUnit(String name, ObjIntConsumer<Cursor> reader) {
    Cursor in = open(name);
    attempt(
        () -> {
          while (in.hasMore() && !isExhausted()) {
            int start = in.position();
            Cursor unit = in.takeUnit();
            attempt(() -> reader.accept(unit, start));
          }
        });
  }

  Optional<String> firstDamage() {
    return Optional.ofNullable(firstDamage).map(Damage::getMessage);
  }

  void work(String section, long count) {
    steps -= count;
    if (steps < 0) {
      throw new Damage(section, "reading it takes too long");
    }
  }

  /** Accounts for about this many bytes of the heap. */
  void keep(String section, long bytes) {
    memory -= bytes;
    if (memory < 0) {
      throw new Damage(
          section, "reading it takes more than the " + mostMib + " MiB that are left for it");
    }
  }

  /**
   * Whether a range is code in the image. A linker leaves the debug information of what it has
   * discarded, and moves it to 0 or to a tombstone beyond all memory.
   */
  boolean isLive(long start, long end) {
    return start < end
        && program.isCode(start, end)
        && (start != 0 || program.endsCodeFromZero(end));
  }
}
