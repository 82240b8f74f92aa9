package dev.sec2410.scenario;

import dev.sec2410.internal.soc.text.YamlNode;

/** An action, and where the file has it. */
record Step(YamlNode node, Action action) {
  void rehearse(Run run) {
    Action.check(node, () -> action.rehearse(run));
  }
}
