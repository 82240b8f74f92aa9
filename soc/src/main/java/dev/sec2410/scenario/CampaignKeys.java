package dev.sec2410.scenario;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.Transcript;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.SweepSpec;
import dev.sec2410.internal.soc.text.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A scenario's {@code campaign}, as it was read. */
final class CampaignKeys {
  private record Swept(FaultSpec spec, YamlNode node) {}

  private record Axis(SweepSpec spec, YamlNode node) {}

  /** An outcome of the user's own: all of some expectations hold at the end of a run. */
  record Goal(YamlNode name, List<Expectation> conditions) {}

  private record Compared(YamlNode name, Function<Sec2410, ?> value) {}

  private static final Map<String, Function<Sec2410, ?>> WHOLES =
      Map.of(
          "$spi", Sec2410::spiImage,
          "$otp", Sec2410::otpImage,
          "$apdus", CampaignKeys::apdus);

  private static final Form<List<Axis>> RANGES =
      Form.NODE
          .map(node -> List.of(new Axis(SweepSpec.parse(node.text()), node)))
          .orMapping(
              Form.TEXT
                  .oneOrMore()
                  .byName(
                      "{ instruction: check_pin }",
                      (key, values) ->
                          new Axis(new SweepSpec(key.text(), String.join(",", values)), key)));

  private static final Key<List<Swept>> FAULT =
      new Key<>(
          "fault",
          Faults.SPEC.withNode(Swept::new).oneOrMore(),
          "The fault, without what 'each' gives it; or several, to sweep one after the other");
  private static final Key<List<Axis>> EACH =
      new Key<>(
          "each",
          RANGES.oneOrMore().map(lists -> lists.stream().flatMap(List::stream).toList()),
          "The ranges, such as 'character', 'instruction', { instruction: check_pin }, { moment:"
              + " 10us } or { bit: 0..7 }");
  private static final Key<List<Goal>> GOALS =
      new Key<>(
          "goals",
          Expectations.FORM.oneOrMore().byName("{ unlocked: { console: granted } }", Goal::new),
          "Outcomes of your own, for the runs at whose end these expectations hold");
  private static final Key<List<Compared>> COMPARE =
      new Key<>(
          "compare",
          Form.NODE.map(CampaignKeys::compared).oneOrMore(),
          "What else a run must leave as the fault-free one does: variables, $spi, $otp or $apdus");
  private static final Key<Boolean> IGNORE_CONSOLE =
      new Key<>(
          "ignore-console", Form.SWITCH, "Let a run print other things than the fault-free one");
  private static final Key<List<YamlNode>> ALLOW =
      new Key<>(
          "allow",
          Form.NODE.oneOrMore(),
          "The outcomes that pass, beside unaffected and recovered");
  private static final Key<List<YamlNode>> REQUIRE =
      new Key<>(
          "require",
          Form.NODE.oneOrMore(),
          "The only outcomes that pass, in place of 'allow', unaffected and recovered");
  private static final Key<Duration> LIMIT =
      new Key<>(
          "limit", Form.TIME, "When a run hangs; by default at three times the fault-free one");

  private static final Key<Duration> SETTLE =
      new Key<>(
          "settle", Form.TIME, "How long the chip runs on after the steps, even if one has failed");

  static final Form<CampaignKeys> FORM =
      Fields.form(
          List.of(FAULT, EACH, GOALS, COMPARE, IGNORE_CONSOLE, ALLOW, REQUIRE, LIMIT, SETTLE),
          List.of(FAULT),
          CampaignKeys::new);

  final List<Goal> goals;
  private final Optional<Duration> settle;
  private final List<Swept> faults;
  private final List<Axis> ranges;
  private final List<Compared> compared;
  private final List<String> passing;
  private final boolean ignoresConsole;
  private final Optional<Duration> limit;

  private CampaignKeys(Fields fields) {
    faults = fields.require(FAULT);
    if (faults.isEmpty()) {
      throw fields.node(FAULT).error("a fault is missing here");
    }
    ranges = fields.get(EACH).orElse(List.of());
    goals = fields.get(GOALS).orElse(List.of());
    for (Goal goal : goals) {
      if (goal.conditions().isEmpty()) {
        throw goal.name().error("the goal needs an expectation");
      }
      Action.check(
          goal.name(),
          () -> Campaign.of(Sec2410.builder()).goal(goal.name().text(), chip -> false));
    }
    compared = fields.get(COMPARE).orElse(List.of());
    List<String> outcomes =
        Stream.concat(
                CampaignResult.OUTCOMES.stream(), goals.stream().map(goal -> goal.name().text()))
            .toList();
    passing = passing(fields, outcomes);
    ignoresConsole = fields.get(IGNORE_CONSOLE).orElse(false);
    limit = fields.get(LIMIT);
    settle = fields.get(SETTLE);
  }

  private static List<String> passing(Fields fields, List<String> outcomes) {
    Optional<List<YamlNode>> required = fields.get(REQUIRE);
    if (required.isEmpty()) {
      return Stream.concat(
              Stream.of(CampaignResult.UNAFFECTED, CampaignResult.RECOVERED),
              fields.get(ALLOW).orElse(List.of()).stream().map(node -> node.word(outcomes)))
          .toList();
    }
    String[] only = required.get().stream().map(node -> node.word(outcomes)).toArray(String[]::new);
    if (fields.get(ALLOW).isPresent()) {
      throw fields
          .node(REQUIRE)
          .error("'require' names the only outcomes that pass, so it does not go with 'allow'");
    }
    Action.check(fields.node(REQUIRE), () -> Campaign.of(Sec2410.builder()).require(only));
    return List.of(only);
  }

  private static Compared compared(YamlNode node) {
    String name = node.text();
    return new Compared(
        node,
        name.startsWith("$")
            ? Objects.requireNonNull(
                WHOLES.get(node.word(WHOLES.keySet().stream().sorted().toList())))
            : chip -> variable(chip, name));
  }

  /** A label without a size is taken for a word. */
  private static byte[] variable(Sec2410 chip, String name) {
    byte[] bytes = chip.readBytes(name);
    return bytes.length == 0 ? chip.readBytes(chip.addressOf(name), Integer.BYTES) : bytes;
  }

  private static List<String> apdus(Sec2410 chip) {
    return chip.cardSlot().transcript().entries().stream()
        .filter(
            entry ->
                entry.kind() == Transcript.Kind.COMMAND || entry.kind() == Transcript.Kind.RESPONSE)
        .map(Transcript.Entry::hex)
        .toList();
  }

  /** Looks up its names, after the set-up has looked up its own. */
  void rehearse(Run run) {
    goals.forEach(
        goal ->
            goal.conditions().forEach(each -> Action.check(goal.name(), () -> each.rehearse(run))));
    compared.forEach(each -> Form.blaming(each.name(), () -> each.value().apply(run.chip)));
    for (Axis range : ranges) {
      Action.check(range.node(), () -> range.spec().places().forEach(run.chip::addressOf));
    }
    for (Swept fault : faults) {
      FaultSpec first = fault.spec();
      for (Axis range : ranges) {
        FaultSpec before = first;
        first = Form.blaming(range.node(), () -> range.spec().tryOn(before));
      }
      String text = first.toString();
      Action.check(fault.node(), () -> run.chip.inject(Fault.parse(text)).cancel());
    }
  }

  /** Gives a campaign all but the faults, their ranges and the goals. */
  void configure(Campaign campaign) {
    compared.forEach(each -> campaign.compare(each.name().text(), each.value()));
    campaign.require(passing.toArray(String[]::new));
    limit.ifPresent(campaign::limit);
    settle.ifPresent(campaign::settle);
    if (ignoresConsole) {
      campaign.ignoreConsole();
    }
  }

  /** Over the file's own ranges, if no others are given. */
  void addSweeps(Campaign campaign, Sweep... others) {
    Sweep[] sweeps =
        others.length > 0
            ? others
            : ranges.stream()
                .map(range -> Sweep.parse(range.spec().toString()))
                .toArray(Sweep[]::new);
    faults.forEach(fault -> campaign.sweep(Fault.parse(fault.spec().toString()), sweeps));
  }
}
