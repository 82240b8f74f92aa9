package dev.sec2410.internal.core.semihosting;

import dev.sec2410.internal.core.diagnostic.Problem;

/** Semihosting's diagnostics. Users allow them by name, so the names never change. */
final class Problems {
  static final Problem BAD_POINTER = Problem.misuse("semihosting-bad-pointer");
  static final Problem UNKNOWN_OPERATION = Problem.misuse("semihosting-unknown-operation");
  static final Problem PATH_REFUSED = Problem.misuse("semihosting-path-refused");
  static final Problem SYSTEM_REFUSED = Problem.misuse("semihosting-system-refused");
  static final Problem NO_FOLDER = new Problem("semihosting-no-folder", false);
  static final Problem LIMIT = new Problem("semihosting-limit", false);
  static final Problem HOST_ERROR = new Problem("semihosting-host-error", false);
  static final Problem NOT_REWOUND = new Problem("semihosting-not-rewound", false);

  private Problems() {}
}
