package dev.sec2410.scenario;

import dev.sec2410.ReaderException;
import dev.sec2410.ReaderException.Reason;
import dev.sec2410.ReaderHost;
import dev.sec2410.RunException;
import dev.sec2410.internal.soc.text.YamlNode;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** A step that uses the {@link ReaderHost}, and must succeed or else fail for a given reason. */
record HostCall(
    YamlNode node,
    String wanted,
    Optional<Reason> error,
    Optional<Duration> within,
    boolean needsConnection,
    Body body)
    implements Action {
  /** The calls. Each takes the reader anew, which then has the time that is left. */
  interface Body {
    /** Returns what is wrong with their results. */
    Optional<String> callAndCheck(Supplier<ReaderHost> reader);
  }

  /** The same, after connecting if there is no connection. */
  HostCall connected() {
    return new HostCall(node, wanted, error, within, true, body);
  }

  @Override
  public void rehearse(Run run) {
    Action.check(node, run::reader);
  }

  @Override
  public void perform(Run run) {
    String expected = wanted + error.map(it -> " to fail with " + HostSteps.word(it)).orElse("");
    Wait wait = new Wait(run, expected, within);
    Supplier<ReaderHost> reader = () -> run.reader().within(wait.remaining());
    boolean began = false;
    Optional<String> mismatch;
    try {
      if (needsConnection && !reader.get().isConnected()) {
        reader.get().connect();
      }
      began = true;
      mismatch = body.callAndCheck(reader);
    } catch (ReaderException failure) {
      // A connection that the step did not ask for is not what it expects to fail.
      boolean counts = began || failure.reason() == Reason.NO_CARD;
      if (counts && error.equals(Optional.of(failure.reason())) && !metScenariosLimit(run)) {
        return;
      } else if (failure.getCause() instanceof RunException missed) {
        throw wait.failure(missed);
      }
      throw wait.failure((began ? "" : "It could not connect. ") + failure.getMessage());
    }
    if (error.isPresent() || mismatch.isPresent()) {
      throw wait.failure(mismatch.orElse("It succeeded."));
    }
  }

  /** That limit fails a scenario, even where a time-out is expected. */
  private boolean metScenariosLimit(Run run) {
    return error.equals(Optional.of(Reason.TIMEOUT)) && run.chip.time().compareTo(run.limit) >= 0;
  }
}
