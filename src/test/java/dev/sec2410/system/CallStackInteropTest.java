package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.CoreRegister;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Until;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Steps through a program under nested exceptions, and notes each call, entry and return. At each
 * instruction the call stack must be those in progress, in addr2line's words.
 */
@Tag("interop")
class CallStackInteropTest {
  /** Where a call or an exception will return to. */
  private record Pending(int address, int exception, boolean interrupted) {}

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gcc -O0 -gdwarf-4",
        "gcc -Os -DPROCESS",
        "gcc -O2 -flto",
        "clang -O0 -DPROCESS -gdwarf-4",
        "clang -O2 -gdwarf-4"
      })
  void theCallStackIsRightAtEveryInstruction(String compiler) throws Exception {
    // In ROM, the code that the linker has discarded would mislead addr2line.
    Path image = TestProgram.build(folder, compiler + " -Wl,--defsym=origin=0x20000");
    Map<List<Pending>, String> told = stepThrough(image);
    assertThat(told.size()).isGreaterThan(300);
    assertThat(told.values()).anyMatch(text -> text.matches("(?s).*where SVCall.*where SysTick.*"));
    Map<Integer, List<String>> frames = framesOf(image, told.keySet());
    told.forEach(
        (stack, text) -> {
          List<String> expected = new ArrayList<>();
          for (Pending each : stack) {
            if (each.interrupted() && !expected.isEmpty()) {
              expected.add("where");
            }
            expected.addAll(frames.getOrDefault(placeOf(each), List.of()));
            if (expected.get(expected.size() - 1).startsWith("at main")) {
              break;
            }
          }
          assertThat(
                  text.lines()
                      .skip(1)
                      .map(line -> line.strip().replaceFirst("^where .*", "where"))
                      .toList())
              .as(text)
              .isEqualTo(expected);
        });
  }

  private static int placeOf(Pending pending) {
    return pending.interrupted() ? pending.address() : pending.address() - 2;
  }

  private static Map<List<Pending>, String> stepThrough(Path image) {
    Map<List<Pending>, String> told = new LinkedHashMap<>();
    Deque<Pending> stack = new ArrayDeque<>();
    try (Sec2410 chip = Sec2410.builder().firmware(image).build()) {
      chip.runUntil(Until.symbol("Reset_Handler"));
      while (chip.result().isEmpty()) {
        Pending before = here(chip);
        stack.push(before);
        told.computeIfAbsent(List.copyOf(stack), unknown -> chip.position());
        stack.pop();
        long instructions = chip.instructions();
        chip.step();
        Pending now = here(chip);
        if (chip.instructions() == instructions) {
          stack.push(before);
        } else if (isCall(chip, before.address())) {
          stack.push(new Pending(chip.register(CoreRegister.LR) & ~1, now.exception(), false));
        } else if (!stack.isEmpty()
            && stack.peek().address() == now.address()
            && stack.peek().exception() == now.exception()) {
          stack.pop();
        }
      }
      assertThat(chip.result().orElseThrow().outcome()).isEqualTo(Outcome.PASSED);
    }
    return told;
  }

  /** BLX or BL (ARMv7-M A7.7.18 and A7.7.19). */
  private static boolean isCall(Sec2410 chip, int address) {
    int first = chip.read16(address);
    return (first & 0xFF87) == 0x4780
        || ((first & 0xF800) == 0xF000 && (chip.read16(address + 2) & 0xD000) == 0xD000);
  }

  private static Pending here(Sec2410 chip) {
    return new Pending(
        chip.register(CoreRegister.PC), chip.register(CoreRegister.XPSR) & 0x1FF, true);
  }

  private Map<Integer, List<String>> framesOf(Path image, Iterable<List<Pending>> stacks)
      throws Exception {
    Map<Integer, List<String>> frames = new HashMap<>();
    stacks.forEach(stack -> stack.forEach(each -> frames.put(placeOf(each), new ArrayList<>())));
    List<Object> command =
        new ArrayList<>(List.of("arm-none-eabi-addr2line", "-afis", "-e", image));
    frames.keySet().forEach(address -> command.add(Integer.toHexString(address)));
    Iterator<String> lines =
        Command.outside(folder, command.toArray()).expect(0).out().lines().iterator();
    List<String> current = new ArrayList<>();
    while (lines.hasNext()) {
      String line = lines.next();
      if (line.startsWith("0x")) {
        current = frames.getOrDefault(Integer.decode(line), current);
      } else {
        String place = lines.next().replaceFirst(" .*", "");
        current.add("at " + line + (place.matches(".*:[0?]") ? "" : " (" + place + ")"));
      }
    }
    return frames;
  }
}
