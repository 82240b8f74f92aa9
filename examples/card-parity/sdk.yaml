# A parity error at every character of two T=0 commands, in both directions.
firmware: sdk.elf
card: t0
setup:
  - expect: { console: "card ready" }
steps:
  - expect: { console: "read: Hello" }
  - expect: { exit: 0 }
campaign:
  fault: card.parity
  each: character
