package dev.sec2410.internal.core.isa;

import dev.sec2410.internal.core.isa.Binutils.Line;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Every way in which objdump's text and ours differ for an instruction that we accept. */
final class Spelling {
  private static final Pattern ADR = Pattern.compile("(add|addw|subw) (\\w+), pc, #(\\d+)");

  private static final List<Rule> OBJDUMP =
      List.of(
          // Aliases.
          new Rule("\\.n ", " "),
          new Rule("^ldmia\\.w sp!,", "pop.w"),
          new Rule("^stmdb sp!,", "push.w"),
          new Rule("^add (\\w+), sp$", "add $1, sp, $1"),
          new Rule("^add sp, sp, sp$", "add sp, sp"),
          // A zero offset.
          new Rule(", #-?0]", "]"),
          // Objdump takes a literal at -0xExx for an unprivileged load.
          new Rule("^(ldrs?[bh]?)t (\\w+, \\[pc)", "$1.w $2"),
          // Hints that the M3 does not have.
          new Rule("^(nop(?:\\.w)?) \\{\\d+}$", "$1"),
          new Rule("^sevl", "nop"),
          new Rule(
              "^(esb|csdb|bti|(pac|aut|pacbti) r12, lr, sp|pldw .*|ldrsh\\.w pc, .*)$", "nop.w"),
          // The special registers.
          new Rule("\\bCPSR(_f)?\\b", "APSR"),
          new Rule("\\bPSR\\b", "XPSR"));

  private static final List<Rule> OURS =
      List.of(new Rule(" @ .*", ""), new Rule("^mov r8, r8$", "nop"));

  /** Objdump does not always show that an offset of zero is written back, which changes nothing. */
  private static final Rule IDLE_WRITE_BACK = new Rule("(, #0]!|]!|], #-?0)$", "]");

  private static final List<String> BARRIER_OPTIONS =
      List.of("#0 oshld oshst osh #4 nshld unst un #8 ishld ishst ish #12 ld st sy".split(" "));

  private Spelling() {}

  static String of(Line line) {
    Matcher adr = ADR.matcher(line.text());
    if (adr.matches()) {
      int offset = Integer.parseInt(adr.group(3)) * (adr.group(1).equals("subw") ? -1 : 1);
      int target = ((line.address() + 4) & ~3) + offset;
      return "%s %s, 0x%x".formatted(line.encoding() < 0 ? "adr.w" : "adr", adr.group(2), target);
    }
    return apply(OBJDUMP, numberedBarrier(line.text()));
  }

  static String of(Instruction instruction, int address) {
    return apply(OURS, Disassembler.format(instruction, address));
  }

  /** SY is the only barrier option that ARMv7-M names. */
  private static String numberedBarrier(String text) {
    String numbered =
        switch (text) {
          case "ssbb" -> "dsb #0";
          case "pssbb" -> "dsb #4";
          case "dfb" -> "dsb #12";
          default -> text;
        };
    boolean named = (text.startsWith("dmb ") || text.startsWith("dsb ")) && !text.endsWith("sy");
    return named
        ? text.substring(0, 4) + "#" + BARRIER_OPTIONS.indexOf(text.substring(4))
        : numbered;
  }

  private static String apply(List<Rule> rules, String text) {
    String result = text;
    for (Rule rule : rules) {
      result = rule.apply(result);
    }
    return IDLE_WRITE_BACK.apply(result);
  }

  private record Rule(Pattern pattern, String replacement) {
    Rule(String regex, String replacement) {
      this(Pattern.compile(regex), replacement);
    }

    String apply(String text) {
      return pattern.matcher(text).replaceFirst(replacement);
    }
  }
}
