package dev.sec2410.internal.core.semihosting;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations, by the specification's names and numbers. */
enum Operation {
  SYS_OPEN(0x01),
  SYS_CLOSE(0x02),
  SYS_WRITEC(0x03),
  SYS_WRITE0(0x04),
  SYS_WRITE(0x05),
  SYS_READ(0x06),
  SYS_READC(0x07),
  SYS_ISERROR(0x08),
  SYS_ISTTY(0x09),
  SYS_SEEK(0x0A),
  SYS_FLEN(0x0C),
  SYS_TMPNAM(0x0D),
  SYS_REMOVE(0x0E),
  SYS_RENAME(0x0F),
  SYS_CLOCK(0x10),
  SYS_TIME(0x11),
  SYS_SYSTEM(0x12),
  SYS_ERRNO(0x13),
  SYS_GET_CMDLINE(0x15),
  SYS_HEAPINFO(0x16),
  SYS_EXIT(0x18),
  SYS_EXIT_EXTENDED(0x20),
  SYS_ELAPSED(0x30),
  SYS_TICKFREQ(0x31);

  private static final List<Operation> ALL = List.of(values());

  private final int number;

  Operation(int number) {
    this.number = number;
  }

  static @Nullable Operation of(int number) {
    for (Operation operation : ALL) {
      if (operation.number == number) {
        return operation;
      }
    }
    return null;
  }
}
