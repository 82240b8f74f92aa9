package dev.sec2410.internal.smartcard.application;

import dev.sec2410.internal.core.state.State;
import java.util.List;

/** The answers of a card file. The first rule that matches a command gives them. */
public final class Script implements Application {
  /**
   * One entry of the file.
   *
   * @param responses given in turn; the last repeats
   * @param delay in ticks, or {@link Application#USUAL_DELAY}
   */
  public record Rule(CommandPattern command, List<byte[]> responses, long delay) {}

  private final List<Rule> rules;
  private final byte[] fallback;
  private final int[] turns;

  public Script(List<Rule> rules, byte[] fallback) {
    this.rules = rules;
    this.fallback = fallback;
    turns = new int[rules.size()];
  }

  public List<Rule> rules() {
    return rules;
  }

  public byte[] fallback() {
    return fallback;
  }

  /** A header that no rule can match is answered at once, as a card refuses an unknown INS. */
  @Override
  public boolean takesData(byte[] header, boolean usual) {
    return rules.stream()
        .flatMap(rule -> rule.command().takesData(header, usual).stream())
        .findFirst()
        .orElse(false);
  }

  @Override
  public Answer process(byte[] command, int protocol) {
    int chosen = choose(command);
    if (chosen < 0) {
      return new Answer(fallback, USUAL_DELAY);
    }
    Rule rule = rules.get(chosen);
    byte[] response = rule.responses().get(turns[chosen]);
    turns[chosen] = Math.min(turns[chosen] + 1, rule.responses().size() - 1);
    return new Answer(response, rule.delay());
  }

  /** A rule with another Le yields to a later one that spells the command out. */
  private int choose(byte[] command) {
    int nearest = -1;
    for (int i = 0; i < rules.size(); i++) {
      CommandPattern pattern = rules.get(i).command();
      if (pattern.matchesExactly(command) && (nearest < 0 || !pattern.isOpen())) {
        return i;
      } else if (nearest < 0 && pattern.matches(command)) {
        nearest = i;
      }
    }
    return nearest;
  }

  @Override
  public void exchange(State state) {
    state.elements("turns", turns);
  }
}
