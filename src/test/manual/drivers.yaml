firmware: build/firmware.elf
card: t1
strict: true
limit: 20s
steps:
  - expect: { console: "OK\nAES works\nGPIO works\nOTP works\nsaved\nsuspending\n" }
  - wait: 10ms
  - pin: { GPIO13: low }
  - expect: { console: "waking works\ntimers works\nrecovered from a hang\n" }
  - expect: { exit: 0 }
