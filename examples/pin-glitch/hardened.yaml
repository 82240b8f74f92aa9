# Skips each instruction from main to the exit, while a wrong PIN is checked.
firmware: hardened.elf
setup:
  - run-until: main
steps:
  - expect: { console: "access denied" }
  - expect: { exit: 1 }
campaign:
  fault: core.skip
  each: { instruction-under: main }
  goals:
    unlocked: { console: "access granted" }
  # An attacker gains nothing by these.
  allow: [wrong-result, hang, crash]
