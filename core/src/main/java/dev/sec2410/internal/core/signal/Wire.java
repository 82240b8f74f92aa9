package dev.sec2410.internal.core.signal;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.ArrayList;
import java.util.List;

/**
 * A net that several parts drive or pull. A driver beats a pull, and low beats high at equal
 * strength. A floating wire keeps its level. Whoever creates the wire saves it, drivers included.
 */
public final class Wire implements Level, Stateful {
  private final Signal level;
  private final Signal contention;
  private final List<Driver> drivers = new ArrayList<>();
  private boolean highWithoutFaults;
  private int faults;

  /** Creates a wire that floats low. */
  public Wire(String name) {
    level = new Signal(name);
    contention = new Signal(name + ".contention");
  }

  /** One part's connection to the wire. */
  public final class Driver {
    private final String name;
    private Drive drive = Drive.RELEASED;

    private Driver(String name) {
      this.name = name;
    }

    public void set(Drive newDrive) {
      if (newDrive != drive) {
        faults += (newDrive.isFault() ? 1 : 0) - (drive.isFault() ? 1 : 0);
        drive = newDrive;
        resolve();
      }
    }
  }

  /** Connects a part, which starts released. */
  public Driver driver(String name) {
    Driver driver = new Driver(name);
    drivers.add(driver);
    return driver;
  }

  /** High while one part drives high and another low. */
  public Level contention() {
    return contention;
  }

  /** Whether nothing drives or pulls it. */
  public boolean isFloating() {
    for (int i = 0; i < drivers.size(); i++) {
      if (drivers.get(i).drive != Drive.RELEASED && drivers.get(i).drive != Drive.INVERTED) {
        return false;
      }
    }
    return true;
  }

  /** The names of the parts that do one thing to it. */
  public List<String> partsThat(Drive drive) {
    return drivers.stream().filter(each -> each.drive == drive).map(each -> each.name).toList();
  }

  @Override
  public String name() {
    return level.name();
  }

  @Override
  public boolean isHigh() {
    return level.isHigh();
  }

  @Override
  public void onChange(Listener listener) {
    level.onChange(listener);
  }

  @Override
  public void remove(Listener listener) {
    level.remove(listener);
  }

  private void resolve() {
    boolean low = has(Drive.LOW);
    boolean high = has(Drive.HIGH);
    contention.set(low && high);
    if (low || high || has(Drive.LIMITED_HIGH)) {
      highWithoutFaults = !low;
    } else if (has(Drive.PULL_DOWN) || has(Drive.PULL_UP)) {
      highWithoutFaults = !has(Drive.PULL_DOWN);
    }
    level.set(faults == 0 ? highWithoutFaults : isHighWithFaults());
  }

  private boolean isHighWithFaults() {
    return !has(Drive.FORCED_LOW) && (has(Drive.FORCED_HIGH) || !highWithoutFaults);
  }

  private boolean has(Drive drive) {
    for (int i = 0; i < drivers.size(); i++) {
      if (drivers.get(i).drive == drive) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void exchange(State state) {
    state.part("level", level);
    state.part("contention", contention);
    highWithoutFaults = state.field("highWithoutFaults", highWithoutFaults);
    drivers.forEach(driver -> driver.drive = state.field(driver.name, driver.drive));
    faults = (int) drivers.stream().filter(driver -> driver.drive.isFault()).count();
  }
}
