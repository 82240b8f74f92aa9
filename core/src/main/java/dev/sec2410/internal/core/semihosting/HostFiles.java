package dev.sec2410.internal.core.semihosting;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The host's files. Each request goes by name and position and leaves nothing open, so a restored
 * handle needs no reopening and its name is checked anew at every use.
 */
final class HostFiles implements Stateful {
  private static final int ALLOWANCE_MIB = 256;
  private static final int COST_OF_NEW_FILE = 4096;
  private static final byte[] NO_DATA = {};

  @FunctionalInterface
  private interface Action {
    Answer on(Path file) throws CallFailure, IOException;
  }

  private final Folder folder;
  private final Journal journal;
  private long written;

  HostFiles(@Nullable Path root, Diagnostics diagnostics) {
    this.folder = new Folder(root);
    this.journal = new Journal(diagnostics);
  }

  /** Checks, creates or empties a file, as the mode asks. */
  void open(String name, OpenMode mode) throws CallFailure {
    ask("open " + mode, name, NO_DATA, file -> openOnHost(file, mode));
  }

  long length(String name) throws CallFailure {
    return ask("length", name, NO_DATA, file -> Answer.of(Files.size(file), 0)).value();
  }

  byte[] read(String name, long position, int length) throws CallFailure {
    String request = "read " + position + " " + length;
    return ask(request, name, NO_DATA, file -> readOnHost(file, position, length)).data().array();
  }

  /** Writes at a position, or at the end if the mode appends, and returns the position after. */
  long write(String name, OpenMode mode, long position, byte[] data) throws CallFailure {
    String request = "write " + mode + " " + position;
    return ask(request, name, data, file -> writeOnHost(file, mode, position, data)).value();
  }

  void remove(String name) throws CallFailure {
    ask(
        "remove",
        name,
        NO_DATA,
        file -> {
          Files.delete(file);
          return Answer.of(0, 0);
        });
  }

  void rename(String name, String newName) throws CallFailure {
    ask(
        "rename to " + newName,
        name,
        NO_DATA,
        file -> {
          Files.move(file, folder.resolve(newName), StandardCopyOption.ATOMIC_MOVE);
          return Answer.of(0, 0);
        });
  }

  BooleanSupplier repeatability() {
    return journal.repeatability();
  }

  void dropJournal() {
    journal.clear();
  }

  private Answer ask(String request, String name, byte[] data, Action action) throws CallFailure {
    Answer answer = journal.answer(request + "\0" + name, data, () -> attempt(name, action));
    CallFailure failure = answer.failure();
    if (failure != null) {
      throw failure;
    }
    written += answer.cost();
    return answer;
  }

  private Answer attempt(String name, Action action) {
    try {
      return action.on(folder.resolve(name));
    } catch (CallFailure failure) {
      return Answer.of(failure);
    } catch (NoSuchFileException error) {
      return Answer.of(new CallFailure(Errno.ENOENT));
    } catch (AccessDeniedException error) {
      return Answer.of(new CallFailure(Errno.EACCES));
    } catch (IOException error) {
      String cause = error instanceof FileSystemException of ? of.getReason() : error.getMessage();
      String reason =
          String.format(
              Locale.ROOT,
              "the host could not use %s (%s).",
              CallFailure.quote(name),
              cause == null ? error.getClass().getName() : cause);
      return Answer.of(new CallFailure(Errno.EIO, Problems.HOST_ERROR, reason));
    }
  }

  private Answer openOnHost(Path file, OpenMode mode) throws CallFailure, IOException {
    Set<OpenOption> options = new HashSet<>(Set.of(NOFOLLOW_LINKS));
    if (mode.reads()) {
      options.add(READ);
    }
    if (mode.writes()) {
      options.add(WRITE);
    }
    long cost = 0;
    if (mode.creates() && !Files.exists(file)) {
      cost = afford(COST_OF_NEW_FILE);
      options.add(CREATE);
    }
    try (SeekableByteChannel channel = Files.newByteChannel(file, options)) {
      if (mode.truncates()) {
        channel.truncate(0);
      }
    }
    return Answer.of(0, cost);
  }

  private static Answer readOnHost(Path file, long position, int length) throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file, READ, NOFOLLOW_LINKS)) {
      return Answer.of(Channels.newInputStream(channel.position(position)).readNBytes(length));
    }
  }

  private Answer writeOnHost(Path file, OpenMode mode, long position, byte[] data)
      throws CallFailure, IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file, WRITE, NOFOLLOW_LINKS)) {
      long start = mode.appends() ? channel.size() : position;
      long gap = Math.max(0, start - channel.size());
      long cost = afford(gap + data.length);
      channel.position(start);
      ByteBuffer rest = ByteBuffer.wrap(data);
      while (rest.hasRemaining()) {
        channel.write(rest);
      }
      return Answer.of(start + data.length, cost);
    }
  }

  private long afford(long cost) throws CallFailure {
    if (written + cost > (long) ALLOWANCE_MIB << 20) {
      throw new CallFailure(
          Errno.ENOSPC,
          Problems.LIMIT,
          "firmware may write " + ALLOWANCE_MIB + " MiB to host files in all, and no more.");
    }
    return cost;
  }

  @Override
  public void exchange(State state) {
    written = state.field("written", written);
    state.part("journal", journal);
  }
}
