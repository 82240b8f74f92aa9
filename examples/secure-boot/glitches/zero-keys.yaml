# No skipped instruction leaves the ROM with keys of zeros.
rom: ../../../firmware/images/bootrom.elf # The built-in one, given here for its symbols.
spi: ../zero-keys.img
otp: ../otp.bin
engine: jvm
steps:
  - expect: { failure: "header whose MAC is wrong" }
campaign:
  fault: core.skip
  each: instruction
  goals:
    runs: { console: "version" }
    refused: { failure: The boot failed }
  allow: [refused, wrong-result, hang, crash, reset]
