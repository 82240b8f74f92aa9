# The untouched image boots. With any one of its 16,384 bits flipped, the ROM must refuse it.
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
