# No skipped instruction lets a secure chip run a plain image.
rom: ../../../firmware/images/bootrom.elf # The built-in one, given here for its symbols.
spi: ../../../firmware/images/hello-spi.elf
otp: ../otp.bin
engine: jvm
steps:
  - expect: { failure: "has a plain image" }
campaign:
  fault: core.skip
  each: instruction
  goals:
    runs: { console: "Hello" }
    refused: { failure: The boot failed }
  allow: [refused, wrong-result, hang, crash, reset]
