package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.timing.Port;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the C device header from the register declarations, with CMSIS's naming. */
public final class DeviceHeader {
  private static final Pattern ELEMENT = Pattern.compile("(\\w+)\\[(\\d+)]");
  private static final String PREAMBLE =
      """
      /* The SEC2410's registers and interrupts. `sec2410 header` generates this file from the
       * emulator's register declarations: do not edit it. SPDX-License-Identifier: MIT
       *
       * Define SEC2410_USE_CMSIS to take the core's own registers from Arm's core_cm3.h instead. */
      #ifndef SEC2410_H
      #define SEC2410_H

      #include <stdint.h>

      #define __CM3_REV 0x0200u
      #define __MPU_PRESENT 0u
      #define __NVIC_PRIO_BITS 8u
      #define __Vendor_SysTickConfig 0u

      """;

  private final StringBuilder out = new StringBuilder(PREAMBLE);

  private DeviceHeader() {}

  public static String generate() {
    try (Chip chip =
        new Chip(new Settings(), MemoryMap.SMALL_FLASH_SIZE, (problem, message) -> {})) {
      DeviceHeader header = new DeviceHeader();
      header.memories();
      header.interrupts();
      header.blocks(chip.bus, false);
      header.line("#ifdef SEC2410_USE_CMSIS\n#include \"core_cm3.h\"\n#else\n");
      header.blocks(chip.bus, true);
      header.line("#endif /* SEC2410_USE_CMSIS */\n#endif /* SEC2410_H */");
      return header.out.toString();
    }
  }

  private void line(String format, Object... values) {
    out.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private void memories() {
    for (Area area : MemoryMap.MEMORIES) {
      String name = "SEC2410_" + area.name().toUpperCase(Locale.ROOT).replace(' ', '_');
      line("#define %s_BASE 0x%08Xu", name, area.base());
      line("#define %s_SIZE 0x%08Xu", name, area.size());
    }
  }

  private void interrupts() {
    line("\ntypedef enum {");
    line("  NonMaskableInt_IRQn = -14,\n  HardFault_IRQn = -13,\n  MemoryManagement_IRQn = -12,");
    line("  BusFault_IRQn = -11,\n  UsageFault_IRQn = -10,\n  SVCall_IRQn = -5,");
    line("  DebugMonitor_IRQn = -4,\n  PendSV_IRQn = -2,\n  SysTick_IRQn = -1,");
    eachInterrupt("  %s_IRQn = %d,");
    line("} IRQn_Type;\n\n#define SEC2410_INTERRUPT_COUNT %d\n", Interrupts.COUNT);
    line("/* Calls X(name, number) for each interrupt that is not reserved. */");
    line("#define SEC2410_INTERRUPTS(X) \\");
    eachInterrupt("  X(%s, %d) \\");
    line("  /* end */\n");
  }

  private void eachInterrupt(String format) {
    for (int i = 0; i < Interrupts.COUNT; i++) {
      int number = i;
      Interrupts.name(number).ifPresent(name -> line(format, name, number));
    }
  }

  private void blocks(Bus bus, boolean ofTheCore) {
    for (Region region : bus.regions()) {
      if (region.device() instanceof RegisterWindow window
          && !window.bank().registers().isEmpty()
          && (Port.of(region.base()) == Port.PRIVATE) == ofTheCore) {
        structure(window.bank());
        line("#define %s_BASE 0x%08Xu", region.name(), region.base());
        line("#define %1$s ((%1$s_Type *)%1$s_BASE)\n", region.name());
        fields(window.bank());
      }
    }
  }

  private void structure(RegisterBank bank) {
    Map<Integer, List<Register>> byOffset =
        bank.registers().stream()
            .collect(Collectors.groupingBy(Register::offset, TreeMap::new, Collectors.toList()));
    line("/* %s */\ntypedef struct {", bank.description());
    int next = 0;
    for (List<Register> sharing : byOffset.values()) {
      Register first = sharing.get(0);
      if (first.offset() < next) {
        continue;
      }
      if (first.offset() > next) {
        line("  uint8_t reserved_%X[%d];", next, first.offset() - next);
      }
      if (sharing.size() == 1) {
        next = first.offset() + member("  ", first, bank);
      } else {
        line("  union {");
        next =
            first.offset()
                + sharing.stream().mapToInt(each -> member("    ", each, bank)).max().orElseThrow();
        line("  };");
      }
    }
    line("} %s_Type;\n", bank.name());
  }

  /** Writes a register, or the array that it begins, and returns its size. */
  private int member(String indent, Register register, RegisterBank bank) {
    Matcher element = ELEMENT.matcher(register.name());
    String declarator = register.name();
    int count = 1;
    if (element.matches()) {
      String prefix = element.group(1) + "[";
      count =
          (int) bank.registers().stream().filter(other -> other.name().startsWith(prefix)).count();
      declarator = prefix + count + "]";
    }
    line(
        "%s%svolatile uint%d_t %s; /* 0x%03X: %s */",
        indent,
        register.isWritable() ? "" : "const ",
        8 * register.size(),
        declarator,
        register.offset(),
        register.description());
    return count * register.size();
  }

  private void fields(RegisterBank bank) {
    for (Register register : bank.registers()) {
      for (Field field : register.fields()) {
        String name = bank.name() + "_" + register.name() + "_" + field.name();
        line("#define %s_Pos %du", name, field.bits().low());
        line("#define %s_Msk 0x%Xu /* %s */", name, field.mask(), field.description());
      }
    }
    line("");
  }
}
