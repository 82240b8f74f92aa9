package dev.sec2410.internal.core.isa;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.Programs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** GNU objdump, which knows every Arm profile, and GNU as, held to the Cortex-M3. */
record Binutils(Path folder) {
  private static final String PROLOGUE = ".syntax unified; .cpu cortex-m3; .thumb; ";
  private static final Pattern COMPLAINT =
      Pattern.compile("^probe\\.s:(\\d+): (?:Error|Warning)", Pattern.MULTILINE);

  /** What objdump says of an encoding, without its comment. It is empty for an undefined one. */
  record Line(int address, int encoding, String text) {
    String mnemonic() {
      return text.split(" ", 2)[0];
    }

    @Override
    public String toString() {
      return "%04x is \"%s\"".formatted(encoding, text);
    }
  }

  /** Disassembles these encodings, laid end to end from address 0. */
  List<Line> disassemble(int[] encodings) throws IOException, InterruptedException {
    ByteBuffer code = ByteBuffer.allocate(4 * encodings.length).order(ByteOrder.LITTLE_ENDIAN);
    for (int encoding : encodings) {
      if (encoding < 0) {
        code.putShort((short) (encoding >>> 16));
      }
      code.putShort((short) encoding);
    }
    Files.write(folder.resolve("code.bin"), Arrays.copyOf(code.array(), code.position()));
    List<Line> lines =
        run("arm-none-eabi-objdump -Dz -b binary -m arm -M force-thumb,reg-names-std code.bin")
            .lines()
            .filter(line -> line.contains(":\t"))
            .map(Binutils::parse)
            .toList();
    assertThat(lines.stream().mapToInt(Line::encoding).toArray()).isEqualTo(encodings);
    return lines;
  }

  private static Line parse(String line) {
    String[] columns = line.split("\t", 3);
    return new Line(
        Integer.parseInt(columns[0].replace(':', ' ').strip(), 16),
        Integer.parseUnsignedInt(columns[1].replace(" ", ""), 16),
        columns[2].split("@", 2)[0].replace('\t', ' ').strip());
  }

  /** The encodings of those statements that the assembler takes without an error or a warning. */
  Map<String, Integer> assemble(List<String> statements) throws IOException, InterruptedException {
    List<String> taken = new ArrayList<>(statements);
    // Some errors show only once the others are gone.
    while (dropRefused(taken)) {
      taken.removeIf(String::isEmpty);
    }
    run("arm-none-eabi-objcopy -O binary probe.o probe.bin");
    ByteBuffer code =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("probe.bin")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(code.remaining()).isEqualTo(4 * taken.size());
    Map<String, Integer> encodings = new HashMap<>();
    for (String statement : taken) {
      int first = code.getChar();
      int second = code.getChar();
      encodings.put(statement, first < 0xE800 ? first : (first << 16) | second);
    }
    return encodings;
  }

  private boolean dropRefused(List<String> statements) throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("probe.s"),
        PROLOGUE + String.join("; .balign 4\n", statements) + "; .balign 4\n");
    // Status 1 only says that a statement was refused.
    String messages =
        Programs.run(folder, "sh", "-c", "arm-none-eabi-as probe.s -o probe.o 2>&1; [ $? -le 1 ]");
    boolean any = false;
    for (Matcher complaint = COMPLAINT.matcher(messages); complaint.find(); any = true) {
      statements.set(Integer.parseInt(complaint.group(1)) - 1, "");
    }
    return any;
  }

  private String run(String command) throws IOException, InterruptedException {
    return Programs.run(folder, command.split(" "));
  }
}
