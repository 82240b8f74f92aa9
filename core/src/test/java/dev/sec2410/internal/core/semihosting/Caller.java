package dev.sec2410.internal.core.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.time.Scheduler;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Plays the firmware and the host around semihosting, with the specification's own numbers. */
final class Caller implements SemihostingHost {
  static final int ROM = 0x0800_0000;
  static final int RAM = 0x2000_0000;
  static final int RAM_END = 0x2020_0000;
  static final int BLOCK = RAM + 0x100;
  static final int NAME = RAM + 0x1000;
  static final int BUFFER = RAM + 0x2000;
  static final int NOWHERE = 0x7000_0000;

  final Bus bus = new Bus();
  final Memory rom = Memory.rom(0x100);
  final Memory ram = Memory.ram(RAM_END - RAM);
  final Scheduler time = new Scheduler();
  final StringBuilder console = new StringBuilder();
  final Queue<Integer> input = new ArrayDeque<>();
  final List<Integer> exits = new ArrayList<>();
  final List<String> problems = new ArrayList<>();
  final List<String> messages = new ArrayList<>();
  final Semihosting semihosting;
  boolean inputEnded;

  Caller(Path folder) {
    bus.map("ROM", ROM, rom);
    bus.map("RAM", RAM, ram);
    semihosting =
        new Semihosting(
            bus,
            time,
            (problem, message) -> {
              problems.add(problem.name());
              messages.add(message);
            },
            this,
            folder,
            "app -v");
  }

  @Override
  public void print(int b) {
    console.append((char) b);
  }

  @Override
  public int readInput() {
    if (input.isEmpty()) {
      return inputEnded ? END_OF_INPUT : NO_INPUT_YET;
    }
    return input.remove();
  }

  @Override
  public void exit(int status) {
    exits.add(status);
  }

  @Override
  public int stackTop() {
    return RAM_END;
  }

  void type(String text) {
    text.chars().forEach(input::add);
  }

  /** Calls with the parameter in r1 itself. */
  int direct(int operation, int parameter) {
    long result = semihosting.call(operation, parameter);
    assertThat(result).isNotEqualTo(Semihosting.NOT_READY);
    return (int) result;
  }

  /** Calls with a parameter block. */
  int call(int operation, int... fields) {
    return direct(operation, block(fields));
  }

  int block(int... fields) {
    for (int i = 0; i < fields.length; i++) {
      ram.poke(BLOCK - RAM + 4 * i, 4, fields[i]);
    }
    return BLOCK;
  }

  /** Stores a string with its NUL, and returns its length without. */
  int put(int address, String text) {
    byte[] bytes = (text + "\0").getBytes(UTF_8);
    ram.load(address - RAM, bytes);
    return bytes.length - 1;
  }

  String text(int address, int length) {
    byte[] bytes = new byte[length];
    ram.copyTo(address - RAM, bytes);
    return new String(bytes, UTF_8);
  }

  int word(int address) {
    return ram.peek(address - RAM, 4);
  }

  int errno() {
    return direct(0x13, 0);
  }

  int open(String name, int mode) {
    return call(0x01, NAME, mode, put(NAME, name));
  }

  int write(int handle, String text) {
    return call(0x05, handle, BUFFER, put(BUFFER, text));
  }

  String read(int handle, int length) {
    return text(BUFFER, length - call(0x06, handle, BUFFER, length));
  }

  int remove(String name) {
    return call(0x0E, NAME, put(NAME, name));
  }

  int rename(String name, String newName) {
    return call(0x0F, NAME, put(NAME, name), BUFFER, put(BUFFER, newName));
  }
}
