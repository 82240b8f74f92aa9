package dev.sec2410.scenario;

import java.time.Duration;

/** A key of a mapping. Editors show its description. */
record Key<T>(String name, Form<T> form, String description) {
  static final Key<Duration> WITHIN =
      new Key<>("within", Form.TIME, "The most chip time that it may take from here");

  Schema schema() {
    return form.schema().described(description);
  }
}
