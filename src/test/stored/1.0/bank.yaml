atr: 3B 02 14 50
default: 6A 82
apdus:
  - { command: 00 A4 00 0C 02 00 01, response: 90 00 }
  - { command: 00 B0 *, responses: [48 69 90 00], delay: 1ms }
