# No skipped instruction lets an image with a changed header run.
rom: ../../../firmware/images/bootrom.elf # The built-in one, given here for its symbols.
spi: ../forged-header.img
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
