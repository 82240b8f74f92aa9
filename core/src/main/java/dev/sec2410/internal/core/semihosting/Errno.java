package dev.sec2410.internal.core.semihosting;

/** Error numbers as newlib and picolibc know them, whatever the host's are. */
final class Errno {
  static final int ENOENT = 2;
  static final int EIO = 5;
  static final int E2BIG = 7;
  static final int EBADF = 9;
  static final int EACCES = 13;
  static final int EFAULT = 14;
  static final int ENOTDIR = 20;
  static final int EISDIR = 21;
  static final int EINVAL = 22;
  static final int EMFILE = 24;
  static final int ENOSPC = 28;
  static final int ESPIPE = 29;
  static final int ENOSYS = 88;
  static final int ENAMETOOLONG = 91;
  static final int EOVERFLOW = 139;

  private Errno() {}
}
