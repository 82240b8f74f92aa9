atr: 3B 02 14 50
apdus:
  - { command: 00 B0 00 00 04, response: DE AD BE EF 90 00 }
