package dev.sec2410.internal.core.semihosting;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/** Something that the firmware has open. */
final class Handle implements Stateful {
  /** What is behind a handle. */
  enum Kind {
    CONSOLE,
    FEATURES,
    FILE,
    REMOVED_FILE
  }

  Kind kind;
  String name;
  OpenMode mode;
  long position;

  Handle(Kind kind, String name, OpenMode mode) {
    this.kind = kind;
    this.name = name;
    this.mode = mode;
  }

  boolean isFile(String fileName) {
    return kind == Kind.FILE && Folder.sameName(name, fileName);
  }

  @Override
  public void exchange(State state) {
    kind = state.field("kind", kind);
    name = state.field("name", name);
    mode = state.field("mode", mode);
    position = state.field("position", position);
  }
}
