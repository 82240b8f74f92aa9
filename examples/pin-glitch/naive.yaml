# The same sweep as hardened.yaml. It finds the instructions that open this lock.
firmware: naive.elf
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
