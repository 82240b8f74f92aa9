package dev.sec2410.internal.core.isa;

/** How a memory access uses its offset. */
public enum Indexing {
  /** Accesses base + offset. Also the value for instructions that access nothing. */
  OFFSET,
  /** Accesses base + offset and writes that back. LDMDB!, STMDB! and PUSH are this. */
  PRE_INDEXED,
  /** Accesses base, then adds the offset. LDMIA!, STMIA! and POP add 4 a register. */
  POST_INDEXED
}
