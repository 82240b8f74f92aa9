package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.diagnostic.Words.count;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import net.fornwall.jelf.ElfFile;
import net.fornwall.jelf.ElfSectionHeader;

/**
 * An ELF file whose header and tables have been checked. jelf trusts every size in a file and
 * sign-extends 32-bit fields, so it is only asked for what is known to lie inside the file.
 */
final class ElfLayout {
  /** A section header. jelf's would parse the contents too, allocating whatever they ask for. */
  record Section(
      int name,
      int type,
      int flags,
      long address,
      long offset,
      long size,
      int link,
      int entrySize) {
    boolean allocated() {
      return type != ElfSectionHeader.SHT_NULL && (flags & ElfSectionHeader.FLAG_ALLOC) != 0;
    }

    boolean hasBytesToLoad() {
      return allocated() && type != ElfSectionHeader.SHT_NOBITS && size > 0;
    }

    boolean executable() {
      return (flags & ElfSectionHeader.FLAG_EXEC_INSTR) != 0;
    }
  }

  private static final int HEADER_SIZE = 52;
  private static final int PROGRAM_HEADER_SIZE = 32;
  private static final int SECTION_HEADER_SIZE = 40;
  private static final int EI_CLASS = 4;
  private static final int EI_DATA = 5;
  private static final int EI_VERSION = 6;
  private static final int E_MACHINE = 18;
  private static final int E_PHNUM = 44;
  private static final int E_SHNUM = 48;
  private static final int E_SHSTRNDX = 50;
  private static final short SHN_XINDEX = (short) 0xFFFF;
  private static final String REBUILD = "; build it for the Cortex-M3, as with arm-none-eabi-gcc";

  private final String name;
  private final ByteBuffer bytes;
  private final ElfFile elf;

  ElfLayout(String name, byte[] content) {
    this.name = name;
    bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    requireInFile("ELF header", 0, HEADER_SIZE);
    checkTarget();
    checkCounts();
    elf = ElfFile.from(content);
    checkType();
    requireTable("program headers", elf.e_phoff, elf.e_phnum, elf.e_phentsize, PROGRAM_HEADER_SIZE);
  }

  static long unsigned(long field) {
    return field & 0xFFFF_FFFFL;
  }

  String name() {
    return name;
  }

  ElfFile elf() {
    return elf;
  }

  ByteBuffer slice(long offset, long size) {
    return bytes.slice((int) offset, (int) size);
  }

  /** Where the ELF header ends, with the program headers if they follow it directly. */
  long headersEnd() {
    return HEADER_SIZE + (elf.e_phoff == HEADER_SIZE ? (long) elf.e_phnum * elf.e_phentsize : 0);
  }

  List<Section> readSections() {
    int number = elf.e_shoff == 0 ? 0 : elf.e_shnum;
    requireTable("section table", elf.e_shoff, number, elf.e_shentsize, SECTION_HEADER_SIZE);
    List<Section> sections = new ArrayList<>();
    for (int i = 0; i < number; i++) {
      int at = (int) elf.e_shoff + i * elf.e_shentsize;
      Section section =
          new Section(
              /* name= */ bytes.getInt(at),
              /* type= */ bytes.getInt(at + 4),
              /* flags= */ bytes.getInt(at + 8),
              /* address= */ unsigned(bytes.getInt(at + 12)),
              /* offset= */ unsigned(bytes.getInt(at + 16)),
              /* size= */ unsigned(bytes.getInt(at + 20)),
              /* link= */ bytes.getInt(at + 24),
              /* entrySize= */ bytes.getInt(at + 36));
      if (section.hasBytesToLoad()) {
        requireInFile("section " + i, section.offset(), section.size());
      }
      sections.add(section);
    }
    return sections;
  }

  boolean holds(long offset, long size) {
    return offset + size <= bytes.limit();
  }

  void requireInFile(String part, long offset, long size) {
    if (!holds(offset, size)) {
      throw error(
          part
              + ": the file is truncated: it has "
              + Phrases.bytes(bytes.limit())
              + " and needs "
              + count(offset + size)
              + "; copy or build it again");
    }
  }

  ImageException damaged(String part, String problem) {
    return error(part + ": the file is damaged: " + problem);
  }

  private ImageException error(String problem) {
    return new ImageException(name, problem);
  }

  private void requireTable(
      String part, long offset, int entries, int entrySize, int expectedSize) {
    if (entries == 0) {
      return;
    }
    if (entrySize != expectedSize) {
      throw damaged(
          part, "an entry has " + Phrases.bytes(entrySize & 0xFFFF) + ", not " + expectedSize);
    }
    requireInFile(part, unsigned(offset), (long) entries * entrySize);
  }

  private void checkTarget() {
    byte wordSize = bytes.get(EI_CLASS);
    byte order = bytes.get(EI_DATA);
    if ((wordSize != ElfFile.CLASS_32 && wordSize != ElfFile.CLASS_64)
        || (order != ElfFile.DATA_LSB && order != ElfFile.DATA_MSB)
        || bytes.get(EI_VERSION) != 1) {
      throw damaged("ELF header", "its class, byte order or version is unknown");
    }
    char field = bytes.getChar(E_MACHINE);
    int machine = order == ElfFile.DATA_LSB ? field : Character.reverseBytes(field);
    if (wordSize == ElfFile.CLASS_64) {
      throw error("is a 64-bit ELF file for " + machineName(machine) + REBUILD);
    }
    if (machine != ElfFile.ARCH_ARM) {
      throw error("is an ELF file for " + machineName(machine) + ", not for 32-bit Arm" + REBUILD);
    }
    if (order == ElfFile.DATA_MSB) {
      throw error("is a big-endian ELF file; build it with -mlittle-endian");
    }
  }

  private void checkCounts() {
    boolean extended = bytes.getShort(E_SHSTRNDX) == SHN_XINDEX;
    if (extended || bytes.getShort(E_PHNUM) < 0 || bytes.getShort(E_SHNUM) < 0) {
      throw error("ELF header: more than the limit of 32,767 segments or sections");
    }
  }

  private void checkType() {
    switch (elf.e_type) {
      case ElfFile.ET_EXEC -> {}
      case ElfFile.ET_REL -> throw error("is a relocatable object file; link it first");
      case ElfFile.ET_DYN ->
          throw error(
              "is a shared object or position-independent executable; link it without -shared or"
                  + " -pie");
      case ElfFile.ET_CORE -> throw error("is a core dump; give the executable instead");
      default -> throw error("is not an executable: its ELF type is " + (elf.e_type & 0xFFFF));
    }
  }

  private static String machineName(int machine) {
    return switch (machine) {
      case ElfFile.ARCH_NONE -> "no machine";
      case ElfFile.ARCH_386 -> "x86";
      case ElfFile.ARCH_X86_64 -> "x86-64";
      case ElfFile.ARCH_ARM -> "Arm";
      case ElfFile.ARCH_AARCH64 -> "AArch64";
      case ElfFile.ARCH_RISCV -> "RISC-V";
      case ElfFile.ARCH_MIPS -> "MIPS";
      case ElfFile.ARCH_PPC, ElfFile.ARCH_PPC64 -> "PowerPC";
      case ElfFile.ARCH_AVR -> "AVR";
      case ElfFile.ARCH_XTENSA -> "Xtensa";
      case ElfFile.ARCH_MSP430 -> "MSP430";
      case ElfFile.ARCH_8051 -> "the 8051";
      case ElfFile.ARCH_DSPIC30F -> "PIC24 or dsPIC";
      default -> "machine " + machine;
    };
  }
}
