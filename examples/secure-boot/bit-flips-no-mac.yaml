# The same sweep on a ROM that was built without its MAC check. It must find that out.
rom: ../../firmware/images/tests/bootrom-no-mac.elf
spi: v1.img
otp: otp.bin
engine: jvm
steps:
  - expect: { console: version 1 runs }
  - expect: { exit: 0 }
campaign:
  fault: flash.bit-flip
  each: { address: 0..2047, bit: 0..7 }
  goals:
    refused: { failure: The boot failed in secure mode }
  require: [refused]
