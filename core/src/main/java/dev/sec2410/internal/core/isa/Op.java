package dev.sec2410.internal.core.isa;

/** What an instruction does. Encodings that differ only in their operands share one constant. */
public enum Op {
  // rd = rn OP operand. The operand is imm if rm is NONE, else rm shifted by shiftAmount.
  AND,
  BIC,
  ORR,
  ORN,
  EOR,
  ADD,
  ADC,
  SUB,
  SBC,
  RSB,
  // rd = operand. MOVW and the shifts by a constant are MOV.
  MOV,
  MVN,
  // Flags from rn OP operand.
  TST,
  TEQ,
  CMP,
  CMN,
  // rd = rn shifted by the low byte of rm.
  LSL,
  LSR,
  ASR,
  ROR,
  // rd = (the PC, rounded down to a word) + imm.
  ADR,
  // The upper half of rd = imm.
  MOVT,
  // rd = rn * rm, with the accumulator ra.
  MUL,
  MLA,
  MLS,
  // rd2:rd = rn * rm.
  SMULL,
  UMULL,
  SMLAL,
  UMLAL,
  // rd = rn / rm.
  SDIV,
  UDIV,
  // rd = rn, shifted, saturated to imm bits.
  SSAT,
  USAT,
  // A field of imm bits that starts at bit shiftAmount.
  SBFX,
  UBFX,
  BFI,
  BFC,
  // rd from rm; the extensions first rotate by shiftAmount.
  SXTB,
  SXTH,
  UXTB,
  UXTH,
  REV,
  REV16,
  REVSH,
  RBIT,
  CLZ,
  // rd to or from [rn + offset]. The offset is imm if rm is NONE, else rm << shiftAmount.
  LDR,
  LDRB,
  LDRH,
  LDRSB,
  LDRSH,
  STR,
  STRB,
  STRH,
  // rd and rd2 to or from [rn + imm].
  LDRD,
  STRD,
  // The registers to or from [rn + imm] upwards; imm is 0 or, to decrement first, -4 a register.
  LDM,
  STM,
  // rd to or from [rn + imm]; a store's status goes to rd2.
  LDREX,
  LDREXB,
  LDREXH,
  STREX,
  STREXB,
  STREXH,
  CLREX,
  // A branch by the table entry at [rn + (rm << shiftAmount)].
  TBB,
  TBH,
  // To the instruction's address + 4 + imm. CBZ and CBNZ test rn.
  B,
  BL,
  CBZ,
  CBNZ,
  // To rm.
  BX,
  BLX,
  // imm is the new ITSTATE.
  IT,
  // Hints and barriers. Unallocated hints are NOP. DBG and the barriers have their option in imm;
  // PLD and PLI have an address as a load does.
  NOP,
  YIELD,
  WFE,
  WFI,
  SEV,
  DBG,
  PLD,
  PLI,
  DMB,
  DSB,
  ISB,
  // imm is the comment field.
  SVC,
  BKPT,
  // rd from, or rn to, the special register whose SYSm is imm.
  MRS,
  MSR,
  // imm has bit 1 for PRIMASK and bit 0 for FAULTMASK.
  CPSIE,
  CPSID,
  /** No Cortex-M3 instruction: UsageFault with UNDEFINSTR. */
  UNDEFINED,
  /** An encoding to which Arm gives no meaning. We fault as for {@link #UNDEFINED}. */
  UNPREDICTABLE,
  /** The coprocessor space, floating point included: UsageFault with NOCP. */
  COPROCESSOR
}
