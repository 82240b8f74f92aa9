# The same sweep as safe.yaml. This store erases its only record before it writes the new one.
firmware: naive.elf
set: { flash.erase-us: 50 } # Short, so that the moments are not all spent on the erase.
setup:
  - run-until: main
steps:
  - expect: { console: "balance 70" }
  - expect: { exit: 0 }
campaign:
  fault: chip.power-loss
  each: { moment: 4us }
  ignore-console: true # A second start prints again.
