package dev.sec2410.internal.soc.gdb;

/** Some bytes whose accesses by the core stop the run. */
record Watchpoint(Kind kind, int address, int length) {
  enum Kind {
    WRITE("watch"),
    READ("rwatch"),
    ACCESS("awatch");

    final String reply;

    Kind(String reply) {
      this.reply = reply;
    }
  }

  boolean isHitBy(int start, int size, boolean write) {
    return kind != (write ? Kind.READ : Kind.WRITE)
        && (covers(start) || Integer.compareUnsigned(address - start, size) < 0);
  }

  /** The first of its bytes in an access that hits it. */
  int firstIn(int start) {
    return covers(start) ? start : address;
  }

  private boolean covers(int other) {
    return Integer.compareUnsigned(other - address, length) < 0;
  }
}
