package dev.sec2410.internal.core.isa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecoderTest {
  /** Not a multiple of 4, so that the rounding of the PC shows. */
  private static final int ADDRESS = 0x1002;

  /** The encodings are GNU as's. */
  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          00d1     | lsls r1, r2, #3              | MOV rd=1 rm=2 LSL=3 OUTSIDE_IT
          0811     | lsrs r1, r2, #32             | MOV rd=1 rm=2 LSR=32 OUTSIDE_IT
          0011     | movs r1, r2                  | MOV rd=1 rm=2 OUTSIDE_IT
          1ad1     | subs r1, r2, r3              | SUB rd=1 rn=2 rm=3 OUTSIDE_IT
          31c8     | adds r1, #200                | ADD rd=1 rn=1 imm=200 OUTSIDE_IT
          29c8     | cmp r1, #200                 | CMP rn=1 imm=200 ALWAYS
          4211     | tst r1, r2                   | TST rn=1 rm=2 ALWAYS
          4391     | bics r1, r2                  | BIC rd=1 rn=1 rm=2 OUTSIDE_IT
          41d1     | rors r1, r2                  | ROR rd=1 rn=1 rm=2 OUTSIDE_IT
          4251     | negs r1, r2                  | RSB rd=1 rn=2 OUTSIDE_IT
          4351     | muls r1, r2                  | MUL rd=1 rn=2 rm=1 OUTSIDE_IT
          43d1     | mvns r1, r2                  | MVN rd=1 rm=2 OUTSIDE_IT
          4497     | add pc, r2                   | ADD rd=15 rn=15 rm=2
          4469     | add r1, sp, r1               | ADD rd=1 rn=13 rm=1
          4549     | cmp r1, r9                   | CMP rn=1 rm=9 ALWAYS
          46f7     | mov pc, lr                   | MOV rd=15 rm=14
          4798     | blx r3                       | BLX rm=3
          4902     | ldr r1, [pc, #8] @ 0x100c    | LDR rd=1 rn=15 imm=8
          5ed1     | ldrsh r1, [r2, r3]           | LDRSH rd=1 rn=2 rm=3
          87d1     | strh r1, [r2, #62]           | STRH rd=1 rn=2 imm=62
          91ff     | str r1, [sp, #1020]          | STR rd=1 rn=13 imm=1020
          a102     | adr r1, 0x100c               | ADR rd=1 imm=8
          b0ff     | sub sp, #508                 | SUB rd=13 rn=13 imm=508
          bbf9     | cbnz r1, 0x1084              | CBNZ rn=1 imm=126
          b2d1     | uxtb r1, r2                  | UXTB rd=1 rm=2
          b510     | push {r4, lr}                | STM rn=13 imm=-8 list=4010 PRE_INDEXED
          bd10     | pop {r4, pc}                 | LDM rn=13 list=8010 POST_INDEXED
          c906     | ldmia r1, {r1, r2}           | LDM rn=1 list=6
          c106     | stmia r1!, {r1, r2}          | STM rn=1 list=6 POST_INDEXED
          b672     | cpsid i                      | CPSID imm=2
          beab     | bkpt 0x00ab                  | BKPT imm=171
          dfff     | svc 255                      | SVC imm=255
          d180     | bne 0xf06                    | B imm=-256 if=1
          e7fe     | b 0x1002                     | B imm=-4
          bf30     | wfi                          | WFI
          f0124100 | ands.w r1, r2, #2147483648   | AND rd=1 rn=2 imm=-2147483648 rotated ALWAYS
          f06221ff | orn r1, r2, #4278255360      | ORN rd=1 rn=2 imm=-16711936
          f0911f01 | teq r1, #65537               | TEQ rn=1 imm=65537 ALWAYS
          eb110f22 | cmn.w r1, r2, asr #32        | CMN rn=1 rm=2 ASR=32 ALWAYS
          ea4f0132 | mov.w r1, r2, rrx            | MOV rd=1 rm=2 RRX=1
          f60271ff | addw r1, r2, #4095           | ADD rd=1 rn=2 imm=4095
          f2af0105 | adr.w r1, 0xfff              | ADR rd=1 imm=-5
          f64f71ff | movw r1, #65535              | MOV rd=1 imm=65535
          f2c12134 | movt r1, #4660               | MOVT rd=1 imm=4660
          f322111f | ssat r1, #32, r2, asr #4     | SSAT rd=1 rn=2 imm=32 ASR=4
          f3820100 | usat r1, #0, r2              | USAT rd=1 rn=2
          f3c2111b | ubfx r1, r2, #4, #28         | UBFX rd=1 rn=2 imm=28 LSL=4
          f36f71df | bfc r1, #31, #1              | BFC rd=1 imm=1 LSL=31
          fa52f103 | asrs.w r1, r2, r3            | ASR rd=1 rn=2 rm=3 ALWAYS
          fa0ff1b2 | sxth.w r1, r2, ror #24       | SXTH rd=1 rm=2 ROR=24
          fab2f182 | clz r1, r2                   | CLZ rd=1 rm=2
          fb024113 | mls r1, r2, r3, r4           | MLS rd=1 rn=2 rm=3 ra=4
          fbe31204 | umlal r1, r2, r3, r4         | UMLAL rd=1 rd2=2 rn=3 rm=4
          fb92f1f3 | sdiv r1, r2, r3              | SDIV rd=1 rn=2 rm=3
          e911800c | ldmdb r1, {r2, r3, pc}       | LDM rn=1 imm=-12 list=800c
          e92d0110 | push.w {r4, r8}              | STM rn=13 imm=-8 list=110 PRE_INDEXED
          e8731202 | ldrd r1, r2, [r3], #-8       | LDRD rd=1 rd2=2 rn=3 imm=-8 POST_INDEXED
          e9e31102 | strd r1, r1, [r3, #8]!       | STRD rd=1 rd2=1 rn=3 imm=8 PRE_INDEXED
          e8521fff | ldrex r1, [r2, #1020]        | LDREX rd=1 rn=2 imm=1020
          e8432101 | strex r1, r2, [r3, #4]       | STREX rd=2 rd2=1 rn=3 imm=4
          e8c32f51 | strexh r1, r2, [r3]          | STREXH rd=2 rd2=1 rn=3
          e8dff011 | tbh [pc, r1, lsl #1]         | TBH rn=15 rm=1 LSL=1
          f85dfb04 | ldr.w pc, [sp], #4           | LDR rd=15 rn=13 imm=4 POST_INDEXED
          f81f1005 | ldrb.w r1, [pc, #-5] @ 0xfff | LDRB rd=1 rn=15 imm=-5
          f8421023 | str.w r1, [r2, r3, lsl #2]   | STR rd=1 rn=2 rm=3 LSL=2
          f9121e03 | ldrsbt r1, [r2, #3]          | LDRSB rd=1 rn=2 imm=3 unprivileged
          f811fc04 | pld [r1, #-4]                | PLD rn=1 imm=-4
          f400d000 | bl 0xff001006                | BL imm=-16777216
          f300a000 | bgt.w 0x41006                | B imm=262144 if=12
          f3ef8e09 | mrs lr, PSP                  | MRS rd=14 imm=9
          f38e8812 | msr BASEPRI_MAX, lr          | MSR rn=14 imm=18
          f3bf8f5f | dmb sy                       | DMB imm=15
          f3af80f5 | dbg #5                       | DBG imm=5
          bf1a     | itte ne                      | IT imm=26
          """)
  void anInstructionHasItsOperandsAndItsText(String hex, String text, String operands) {
    Instruction instruction = decode(hex);
    assertThat(describe(instruction)).isEqualTo(operands);
    assertThat(instruction.size()).isEqualTo(hex.length() / 2);
    assertThat(instruction.encoding()).isEqualTo(Integer.parseUnsignedInt(hex, 16));
    assertThat(Disassembler.format(instruction, ADDRESS)).isEqualTo(text);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ea010d02 | and sp, r1, r2               | AND rd=13 rn=1 rm=2
          fb0df102 | mul r1, sp, r2               | MUL rd=1 rn=13 rm=2
          f811d00d | ldrb sp, [r1, sp]            | LDRB rd=13 rn=1 rm=13
          c103     | stmia r1!, {r0, r1}          | STM rn=1 list=3 POST_INDEXED
          4511     | high cmp of r1 and r2        | CMP rn=1 rm=2 ALWAYS
          f3ef8163 | mrs from SYSm 99             | MRS rd=1 imm=99
          f3bf8f63 | isb #3                       | ISB imm=3
          bf50     | sevl                         | NOP
          f3af8014 | csdb                         | NOP
          f8b1f004 | pldw [r1, #4]                | NOP
          f9bff004 | ldrsh pc, [pc, #4]           | NOP
          """)
  void someDubiousEncodingsExecute(String hex, String what, String operands) {
    assertThat(describe(decode(hex))).as(what).isEqualTo(operands);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          de00     | udf
          f7f0a000 | udf.w
          b658     | setend
          ba80     | hlt
          4704     | bxns
          e97fe97f | sg
          e841f000 | tt
          e8d10faf | lda
          e8d2017f | ldrexd
          e80dc013 | srsdb
          f000e800 | blx to Arm state
          f3af8113 | cps with a mode
          eac10002 | pkhbt
          f3210007 | ssat16
          fa41f082 | sxtab
          fa82f081 | qadd
          fb11f002 | smulbb
          fbe20163 | umaal
          fa01e002 | lsl without its ones
          f8cf0004 | store to a literal
          f8510804 | post-indexed without write-back
          f8510042 | register offset with bit 6
          f9510002 | signed word
          ec010700 | coprocessor op1 00000x
          ef000800 | coprocessor op1 11xxxx
          """)
  void whatTheM3LacksIsUndefined(String hex, String what) {
    assertThat(describe(decode(hex))).as(what).isEqualTo("UNDEFINED");
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          44ff     | add pc, pc
          4578     | cmp r0, pc
          47f8     | blx pc
          b400     | push of nothing
          bc00     | pop of nothing
          c800     | ldm of nothing
          b660     | cpsie of nothing
          bff8     | it on condition 1111
          bfec     | ite al
          f0010f01 | and pc, r1, #1
          f0011000 | a repeated zero byte
          eb01000f | add.w r0, r1, pc
          f3611003 | bfi with msb below lsb
          f3c1101c | ubfx past bit 31
          fab2f081 | clz of two registers
          fb01f012 | mls with pc
          fba21103 | umull r1, r1
          e8910004 | ldm.w of one register
          e8912004 | ldm with sp
          e891c000 | ldm with lr and pc
          e8818004 | stm with pc
          e8b10006 | ldm.w r1! with r1
          e9d21100 | ldrd r1, r1
          e9d2d100 | ldrd sp, r1
          e9f10101 | ldrd r0, r1, [r1, #4]!
          e9ff0101 | ldrd from a literal, written back
          e9cf0101 | strd to a literal
          e851df00 | ldrex sp
          e8421100 | strex r1, r1, [r2]
          e8c21f42 | strexb r2, r1, [r2]
          e8ddf001 | tbb [sp, r1]
          f8511b04 | ldr r1, [r1], #4
          f851000f | ldr r0, [r1, pc]
          f851fe00 | ldrt pc
          f8c1f000 | str pc
          f811fb01 | pld, written back
          f3ef8d08 | mrs sp
          f38f8808 | msr from pc
          f3808c00 | msr with the mask 11
          """)
  void whatHasNoMeaningIsUnpredictable(String hex, String what) {
    assertThat(describe(decode(hex))).as(what).isEqualTo("UNPREDICTABLE");
  }

  /** Each mask has the bits that the manual draws as (0) or (1). */
  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4708     | 0003     | BX
          b672     | 000c     | CPSID
          eb010002 | 00008000 | ADD
          f3010007 | 04000020 | SSAT
          f3611007 | 04000020 | BFI
          fa4ff081 | 00000040 | SXTB
          fbb1f0f2 | 0000f000 | UDIV
          e8510f00 | 00000f00 | LDREX
          e8d10f4f | 00000f0f | LDREXB
          e8c21f50 | 00000f00 | STREXH
          e8d0f001 | 0000ff00 | TBB
          f89ff004 | 00200000 | PLD
          f3808808 | 00102300 | MSR
          f3ef8008 | 001f2000 | MRS
          f3af8003 | 000f2800 | WFI
          f3bf8f2f | 000f2f0f | CLREX
          f3bf8f4f | 000f2f00 | DSB
          """)
  void oneWrongShouldBeBitIsUnpredictable(String hex, String mask, Op op) {
    Instruction right = decode(hex);
    assertThat(right.op()).isEqualTo(op);
    for (int bits = Integer.parseInt(mask, 16); bits != 0; bits &= bits - 1) {
      int wrong = right.encoding() ^ Integer.lowestOneBit(bits);
      assertThat(Samples.decode(wrong).op()).as("%x", wrong).isEqualTo(Op.UNPREDICTABLE);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "de01, .inst.n 0xde01 @ undefined",
    "e9d21100, .inst.w 0xe9d21100 @ unpredictable",
    "ee300a20, .inst.w 0xee300a20 @ coprocessor",
    "fc410700, .inst.w 0xfc410700 @ coprocessor"
  })
  void aRefusedEncodingShowsItsBitsAndTheReason(String hex, String text) {
    assertThat(Disassembler.format(decode(hex), ADDRESS)).isEqualTo(text);
  }

  @Test
  void wideInstructionsStartAtE800() {
    assertThat(Decoder.isWide(0xE7FF)).isFalse();
    assertThat(Decoder.isWide(0xE800)).isTrue();
  }

  @Test
  void onlyTheInstructionsOwnBitsCount() {
    assertThat(Decoder.decode(0xFFFF_BF30, -1)).isEqualTo(decode("bf30"));
    assertThat(Decoder.decode(0xFFFF_F3BF, 0xFFFF_8F4F)).isEqualTo(decode("f3bf8f4f"));
  }

  @Test
  void anyHalfwordDecodesAndHasAText() {
    assertThat(
            IntStream.range(0, 0x10000)
                .mapToObj(first -> Decoder.decode(first, first * 40_503))
                .map(instruction -> Disassembler.format(instruction, ADDRESS)))
        .noneMatch(String::isBlank);
  }

  private static Instruction decode(String hex) {
    return Samples.decode(Integer.parseUnsignedInt(hex, 16));
  }

  /** The operation, and each component that is not at its default. */
  private static String describe(Instruction i) {
    StringJoiner text = new StringJoiner(" ").add(i.op().name());
    addIf(text, i.rd() != -1, "rd=" + i.rd());
    addIf(text, i.rd2() != -1, "rd2=" + i.rd2());
    addIf(text, i.rn() != -1, "rn=" + i.rn());
    addIf(text, i.rm() != -1, "rm=" + i.rm());
    addIf(text, i.ra() != -1, "ra=" + i.ra());
    addIf(text, i.imm() != 0, "imm=" + i.imm());
    addIf(text, i.rotatedImmediate(), "rotated");
    addIf(text, i.shift() != Shift.LSL || i.shiftAmount() != 0, i.shift() + "=" + i.shiftAmount());
    addIf(text, i.flagUpdate() != FlagUpdate.NEVER, i.flagUpdate().name());
    addIf(text, i.condition() != 14, "if=" + i.condition());
    addIf(text, i.registers() != 0, "list=" + Integer.toHexString(i.registers()));
    addIf(text, i.writesBack(), i.indexing().name());
    addIf(text, i.unprivileged(), "unprivileged");
    return text.toString();
  }

  private static void addIf(StringJoiner text, boolean present, String part) {
    if (present) {
      text.add(part);
    }
  }
}
