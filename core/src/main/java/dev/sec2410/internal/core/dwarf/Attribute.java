package dev.sec2410.internal.core.dwarf;

import org.jspecify.annotations.Nullable;

/** The attributes that tell of functions and their places (7.5.4). */
enum Attribute {
  NAME,
  STMT_LIST,
  LOW_PC,
  HIGH_PC,
  COMP_DIR,
  ABSTRACT_ORIGIN,
  DECL_FILE,
  DECL_LINE,
  SPECIFICATION,
  ENTRY_PC,
  RANGES,
  CALL_FILE,
  CALL_LINE,
  LINKAGE_NAME,
  STR_OFFSETS_BASE,
  ADDR_BASE,
  RNGLISTS_BASE;

  static @Nullable Attribute of(long code) {
    return switch ((int) code) {
      case 0x03 -> NAME;
      case 0x10 -> STMT_LIST;
      case 0x11 -> LOW_PC;
      case 0x12 -> HIGH_PC;
      case 0x1B -> COMP_DIR;
      case 0x31 -> ABSTRACT_ORIGIN;
      case 0x3A -> DECL_FILE;
      case 0x3B -> DECL_LINE;
      case 0x47 -> SPECIFICATION;
      case 0x52 -> ENTRY_PC;
      case 0x55 -> RANGES;
      case 0x58 -> CALL_FILE;
      case 0x59 -> CALL_LINE;
      case 0x6E, 0x2007 -> LINKAGE_NAME;
      case 0x72 -> STR_OFFSETS_BASE;
      case 0x73, 0x2133 -> ADDR_BASE;
      case 0x74 -> RNGLISTS_BASE;
      default -> null;
    };
  }
}
