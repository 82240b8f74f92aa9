package dev.sec2410.internal.smartcard.transcript;

import dev.sec2410.internal.smartcard.iso.ApduShape;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.smartcard.iso.Status;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the text of a transcript shows of one card, from which a card file is written. */
public final class Conversation {
  private static final Pattern LINE =
      Pattern.compile("\\s*([0-9]{1,12})\\.([0-9]{3}) ms\\s+(?:[<>]\\s+)?([a-z]+)\\s+(.*)");

  /** The answers to one command, in order, and the longest wait for one. */
  private static final class Answers {
    final List<String> responses = new ArrayList<>();
    long microseconds;
  }

  private final Map<String, Answers> answers = new LinkedHashMap<>();
  private String atr = "";
  private String warmAtr = "";
  private boolean warm;
  private String command = "";
  private long commandTime;

  private Conversation() {}

  /**
   * Writes the card file of a card that answers as the transcript's did.
   *
   * @throws IllegalArgumentException naming the line, for text that is no transcript of one card
   */
  public static String toCardFile(String transcript) {
    Conversation conversation = new Conversation();
    Iterator<String> lines = transcript.replace('\u00A0', ' ').lines().iterator();
    for (int line = 1; lines.hasNext(); line++) {
      try {
        conversation.read(lines.next().strip());
      } catch (IllegalArgumentException error) {
        throw new IllegalArgumentException("line " + line + ": " + error.getMessage(), error);
      }
    }
    if (conversation.atr.isEmpty()) {
      throw new IllegalArgumentException("the transcript has no ATR, which a card file needs");
    }
    return conversation.write();
  }

  private void read(String line) {
    if (line.isEmpty() || line.startsWith("#")) {
      return;
    }
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      throw new IllegalArgumentException("this is no line of a transcript");
    }
    long microseconds = Long.parseLong(parts.group(1) + parts.group(2));
    switch (parts.group(3)) {
      case "vcc", "card" -> warm = false;
      case "atr" -> readAtr(Hex.format(Hex.parse(parts.group(4))));
      case "command" -> readCommand(Hex.parse(parts.group(4)), microseconds);
      case "response" -> readResponse(Hex.parse(parts.group(4)), microseconds);
      default -> {}
    }
  }

  private void readCommand(byte[] sent, long microseconds) {
    if (sent.length < ApduShape.HEADER) {
      throw new IllegalArgumentException("a command has at least 4 bytes");
    }
    command = Hex.format(sent);
    commandTime = microseconds;
  }

  private void readAtr(String sent) {
    if (atr.isEmpty()) {
      atr = sent;
    } else if (warm) {
      warmAtr = sent;
    } else if (!sent.equals(atr)) {
      throw new IllegalArgumentException(
          "this is another card's ATR, and a card file has one card");
    }
    warm = true;
  }

  private void readResponse(byte[] response, long microseconds) {
    if (command.isEmpty()) {
      throw new IllegalArgumentException("this response has no command");
    }
    Answers known = answers.computeIfAbsent(command, key -> new Answers());
    known.responses.add(Hex.format(Status.requireResponse(response)));
    known.microseconds = Math.max(known.microseconds, microseconds - commandTime);
    command = "";
  }

  private String write() {
    StringBuilder file = new StringBuilder("atr: " + atr + "\n");
    if (!warmAtr.isEmpty() && !warmAtr.equals(atr)) {
      file.append("warm-atr: ").append(warmAtr).append('\n');
    }
    file.append(answers.isEmpty() ? "" : "apdus:\n");
    answers.forEach((sent, known) -> writeRule(file, sent, known));
    return file.toString();
  }

  private static void writeRule(StringBuilder file, String sent, Answers known) {
    List<String> responses = known.responses;
    // A sequence's last response repeats by itself.
    int count = responses.size();
    while (count > 1 && responses.get(count - 1).equals(responses.get(count - 2))) {
      count--;
    }
    file.append("  - command: ").append(sent).append('\n');
    if (count == 1) {
      file.append("    response: ").append(responses.get(0)).append('\n');
    } else {
      file.append("    responses:\n");
      responses
          .subList(0, count)
          .forEach(each -> file.append("      - ").append(each).append('\n'));
    }
    if (known.microseconds > 0) {
      file.append("    delay: ").append(known.microseconds).append("us\n");
    }
  }
}
