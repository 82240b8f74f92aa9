package dev.sec2410.internal.core.semihosting;

/** SYS_OPEN's modes, in the specification's order. Each has a binary twin that acts the same. */
enum OpenMode {
  READ,
  READ_UPDATE,
  WRITE,
  WRITE_UPDATE,
  APPEND,
  APPEND_UPDATE;

  static OpenMode of(int number) throws CallFailure {
    OpenMode[] modes = values();
    if (number < 0 || number / 2 >= modes.length) {
      throw new CallFailure(Errno.EINVAL);
    }
    return modes[number / 2];
  }

  boolean reads() {
    return this != WRITE && this != APPEND;
  }

  boolean writes() {
    return this != READ;
  }

  boolean truncates() {
    return this == WRITE || this == WRITE_UPDATE;
  }

  boolean appends() {
    return this == APPEND || this == APPEND_UPDATE;
  }

  boolean creates() {
    return truncates() || appends();
  }
}
