name: waits in vain
board: bare-m3
rom: ../bare.bin
limit: 10us
steps:
  - expect: { console: "never" }
