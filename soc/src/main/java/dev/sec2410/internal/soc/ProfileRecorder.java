package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.cpu.CoreObserver;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.profile.ProfileData;
import dev.sec2410.internal.core.profile.Profiler;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Profiles a machine, and lets go of it when it is stopped. */
public final class ProfileRecorder implements Observer {
  private @Nullable Profiler profiler;
  private @Nullable ProfileData last;

  public ProfileRecorder(Machine machine) {
    profiler =
        new Profiler(
            machine.cpu.observation(), new FirmwareNames(machine.narrator, machine.variables));
  }

  private record FirmwareNames(Narrator narrator, Variables variables) implements Profiler.Names {
    @Override
    public Optional<Symbol> function(int address) {
      return narrator
          .symbolAt(address)
          .map(found -> new Symbol(nameOf(found), found.address(), found.size(), found.function()));
    }

    /** Namesakes go by their files, which stay the same from one build to the next. */
    private String nameOf(Symbol symbol) {
      String name = narrator.label(symbol.address());
      if (narrator.isBuiltIn(symbol.address())) {
        return name + " (boot ROM)";
      } else if (variables.isFoundByName(symbol)) {
        return name;
      }
      return name
          + narrator
              .source(symbol.address())
              .map(line -> " (" + line.replaceFirst(":\\d+$", "") + ")")
              .orElse("");
    }

    @Override
    public String exception(int number) {
      return narrator.exceptionName(number);
    }
  }

  /** All so far. It must be asked between two runs. */
  public ProfileData result() {
    return profiler == null ? Objects.requireNonNull(last) : profiler.result();
  }

  @Override
  public CoreObserver ofCore() {
    return Objects.requireNonNull(profiler);
  }

  @Override
  public boolean hearsInstructions() {
    return true;
  }

  @Override
  public void paused() {
    Objects.requireNonNull(profiler).paused();
  }

  @Override
  public void restored() {
    Objects.requireNonNull(profiler).startOver();
  }

  @Override
  public void stopped() {
    last = result();
    profiler = null;
  }
}
