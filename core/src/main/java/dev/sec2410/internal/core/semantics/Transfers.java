package dev.sec2410.internal.core.semantics;

/** The memory of a {@link Datapath}. Addresses and data are its words; a size is in bytes. */
public interface Transfers {
  /** Reads the zero-extended data at an offset from an instruction's lowest address. */
  int load(int address, int offset, int size);

  /** Writes the low bytes of a word there. */
  void store(int address, int offset, int size, int word);
}
