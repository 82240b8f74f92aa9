package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Records a run for its page. Once stopped, it keeps only that page. */
public final class RunRecorder implements Observer {
  private final String title;
  private @Nullable Machine machine;
  private @Nullable Page page;

  public RunRecorder(Machine machine, String title) {
    this.machine = machine;
    this.title = title;
  }

  @Override
  public boolean hearsInstructions() {
    return false;
  }

  @Override
  public void stopped() {
    page = page();
    machine = null;
  }

  /** The run so far. */
  public Page page() {
    if (machine == null) {
      return Objects.requireNonNull(page);
    }
    Ending ending = machine.ending();
    Verdict verdict =
        switch (ending.kind()) {
          case NONE -> Verdict.of(Verdict.Kind.UNFINISHED, machine.situation());
          case CRASHED -> Verdict.of(Verdict.Kind.CRASHED, ending.message());
          case EXITED, FAILED ->
              Verdict.of(
                  ending.kind() == Ending.Kind.EXITED && ending.status() == 0
                      ? Verdict.Kind.PASSED
                      : Verdict.Kind.FAILED,
                  ending.message());
        };
    long time = machine.cpu.time();
    String facts = Ticks.format(time) + " · " + Words.amount(time, "cycle");
    return new Page(title, verdict, facts, Body.levels(thinning -> ""));
  }
}
