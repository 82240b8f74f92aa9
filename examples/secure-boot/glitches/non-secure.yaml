# No skipped instruction lets a secure chip run a non-secure image.
rom: ../../../firmware/images/bootrom.elf # The built-in one, given here for its symbols.
spi: ../non-secure.img
otp: ../otp.bin
engine: jvm
steps:
  - expect: { failure: "has a non-secure image" }
campaign:
  fault: core.skip
  each: instruction
  goals:
    runs: { console: "version" }
    refused: { failure: The boot failed }
  allow: [refused, wrong-result, hang, crash, reset]
