# No skipped instruction lets a changed payload run.
rom: ../../../firmware/images/bootrom.elf # The built-in one, given here for its symbols.
spi: ../forged-payload.img
otp: ../otp.bin
engine: jvm
steps:
  - expect: { failure: "load sections whose MAC is wrong" }
campaign:
  fault: core.skip
  each: instruction
  goals:
    runs: { console: "version" }
    refused: { failure: The boot failed }
  allow: [refused, wrong-result, hang, crash, reset]
