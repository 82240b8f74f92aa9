board: bare-m3
rom: ../bare.bin
steps:
  - wait: 1us
