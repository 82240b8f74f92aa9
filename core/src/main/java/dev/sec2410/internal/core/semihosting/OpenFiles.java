package dev.sec2410.internal.core.semihosting;

import dev.sec2410.internal.core.semihosting.Handle.Kind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The firmware's handles on the console, the features file and host files.
 *
 * <p>Handles 0, 1 and 2 are always the console: picolibc uses handles as file descriptors, so its
 * {@code write(1, ...)} comes with no SYS_OPEN.
 */
final class OpenFiles implements Stateful {
  private static final int FIRST_HANDLE = 3;
  private static final int MAX_HANDLES = 32;
  private static final String CONSOLE_NAME = ":tt";
  private static final String FEATURES_NAME = ":semihosting-features";
  private static final int SH_EXT_EXIT_EXTENDED = 1;
  private static final int SH_EXT_STDOUT_STDERR = 2;
  private static final byte[] FEATURES = {
    'S', 'H', 'F', 'B', SH_EXT_EXIT_EXTENDED | SH_EXT_STDOUT_STDERR
  };

  private final SemihostingHost host;
  private final HostFiles files;
  private final Map<Integer, Handle> handles = new TreeMap<>();

  OpenFiles(SemihostingHost host, HostFiles files) {
    this.host = host;
    this.files = files;
  }

  int open(String name, OpenMode mode) throws CallFailure {
    int number = freeNumber();
    switch (name) {
      case CONSOLE_NAME -> handles.put(number, console(mode.creates()));
      case FEATURES_NAME -> {
        if (mode.writes()) {
          throw new CallFailure(Errno.EACCES);
        }
        handles.put(number, new Handle(Kind.FEATURES, name, mode));
      }
      default -> {
        files.open(name, mode);
        handles.put(number, new Handle(Kind.FILE, name, mode));
      }
    }
    return number;
  }

  void close(int number) throws CallFailure {
    if (handles.remove(number) == null && !isStandard(number)) {
      throw new CallFailure(Errno.EBADF);
    }
  }

  void closeAll() {
    handles.clear();
  }

  boolean isConsole(int number) throws CallFailure {
    return handle(number).kind == Kind.CONSOLE;
  }

  int length(int number) throws CallFailure {
    Handle handle = handle(number);
    long length =
        switch (handle.kind) {
          // Not an error: newlib's fstat would fail, and picolibc's isatty looks for 0.
          case CONSOLE -> 0;
          case FEATURES -> FEATURES.length;
          case FILE, REMOVED_FILE -> files.length(hostName(handle));
        };
    if (length > Integer.MAX_VALUE) {
      throw new CallFailure(Errno.EOVERFLOW);
    }
    return (int) length;
  }

  void seek(int number, int position) throws CallFailure {
    Handle handle = handle(number);
    if (handle.kind == Kind.CONSOLE) {
      throw new CallFailure(Errno.ESPIPE);
    }
    if (position < 0) {
      throw new CallFailure(Errno.EINVAL);
    }
    handle.position = position;
  }

  /** Up to {@code length} bytes, or null if the console has no input yet. */
  byte @Nullable [] read(int number, int length) throws CallFailure {
    Handle handle = handle(number);
    if (!handle.mode.reads()) {
      throw new CallFailure(Errno.EBADF);
    }
    if (handle.kind == Kind.CONSOLE) {
      return readLine(length);
    }
    byte[] data =
        handle.kind == Kind.FEATURES
            ? readFeatures(handle.position, length)
            : files.read(hostName(handle), handle.position, length);
    handle.position += data.length;
    return data;
  }

  void write(int number, byte[] data) throws CallFailure {
    Handle handle = handle(number);
    if (!handle.mode.writes()) {
      throw new CallFailure(Errno.EBADF);
    }
    if (handle.kind == Kind.CONSOLE) {
      print(data);
    } else if (data.length > 0) {
      handle.position = files.write(hostName(handle), handle.mode, handle.position, data);
    }
  }

  void print(byte[] data) {
    for (byte b : data) {
      host.print(b & 0xFF);
    }
  }

  void remove(String name) throws CallFailure {
    files.remove(name);
    markRemoved(name);
  }

  void rename(String name, String newName) throws CallFailure {
    files.rename(name, newName);
    if (!Folder.sameName(name, newName)) {
      markRemoved(newName);
      handles.values().stream().filter(h -> h.isFile(name)).forEach(h -> h.name = newName);
    }
  }

  private void markRemoved(String name) {
    handles.values().stream().filter(h -> h.isFile(name)).forEach(h -> h.kind = Kind.REMOVED_FILE);
  }

  // A terminal gives a line at a time, and so leaves later lines to whoever else reads the input.
  private byte @Nullable [] readLine(int length) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int last = 0;
    while (line.size() < length && last >= 0 && last != '\n') {
      last = host.readInput();
      if (last >= 0) {
        line.write(last);
      }
    }
    return line.size() == 0 && last == SemihostingHost.NO_INPUT_YET ? null : line.toByteArray();
  }

  private static byte[] readFeatures(long position, int length) {
    int start = (int) Math.min(position, FEATURES.length);
    return Arrays.copyOfRange(FEATURES, start, Math.min(start + length, FEATURES.length));
  }

  private static String hostName(Handle handle) throws CallFailure {
    if (handle.kind == Kind.REMOVED_FILE) {
      throw new CallFailure(
          Errno.ENOENT,
          Problems.LIMIT,
          CallFailure.quote(handle.name) + " was removed while open, which ends its handles' use.");
    }
    return handle.name;
  }

  private Handle handle(int number) throws CallFailure {
    Handle handle = isStandard(number) ? console(number != 0) : handles.get(number);
    if (handle == null) {
      throw new CallFailure(Errno.EBADF);
    }
    return handle;
  }

  private int freeNumber() throws CallFailure {
    for (int number = FIRST_HANDLE; number < FIRST_HANDLE + MAX_HANDLES; number++) {
      if (!handles.containsKey(number)) {
        return number;
      }
    }
    throw new CallFailure(
        Errno.EMFILE,
        Problems.LIMIT,
        "all " + MAX_HANDLES + " handles are open.\nClose one first.");
  }

  private static boolean isStandard(int number) {
    return number >= 0 && number < FIRST_HANDLE;
  }

  private static Handle console(boolean output) {
    return new Handle(Kind.CONSOLE, CONSOLE_NAME, output ? OpenMode.WRITE : OpenMode.READ);
  }

  @Override
  public void exchange(State state) {
    long open = 0;
    for (int number : handles.keySet()) {
      open |= 1L << number;
    }
    open = state.field("open", open);
    for (int number = FIRST_HANDLE; number < Long.SIZE; number++) {
      if ((open & (1L << number)) == 0) {
        handles.remove(number);
      } else {
        state.part(String.valueOf(number), handles.computeIfAbsent(number, n -> console(false)));
      }
    }
  }
}
