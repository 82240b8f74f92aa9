package dev.sec2410.internal.core.semantics;

/** The datapath that computes at once. */
public final class Values implements Datapath {
  private final int[] slots;

  public Values(int[] slots) {
    this.slots = slots;
  }

  @Override
  public int constant(int value) {
    return value;
  }

  @Override
  public int read(int slot) {
    return slots[slot];
  }

  @Override
  public void write(int slot, int word) {
    slots[slot] = word;
  }

  @Override
  public int apply(Operator operator, int a, int b) {
    return operator.apply(a, b);
  }

  @Override
  public int add(int a, int b) {
    return a + b;
  }

  @Override
  public int subtract(int a, int b) {
    return a - b;
  }

  @Override
  public int and(int a, int b) {
    return a & b;
  }

  @Override
  public int or(int a, int b) {
    return a | b;
  }

  @Override
  public int xor(int a, int b) {
    return a ^ b;
  }

  @Override
  public int shiftLeft(int word, int bits) {
    return word << bits;
  }

  @Override
  public int shiftRight(int word, int bits) {
    return word >>> bits;
  }

  @Override
  public int shiftRightSigned(int word, int bits) {
    return word >> bits;
  }
}
