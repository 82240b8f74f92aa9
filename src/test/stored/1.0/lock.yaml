firmware: lock.elf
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
