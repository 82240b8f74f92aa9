package dev.sec2410.cli;

import java.io.Console;
import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A campaign's progress bar, which leaves an empty line behind. */
final class Progress implements AutoCloseable {
  private static final int WIDTH = 79;
  private static final int REDRAW_MILLIS = 200;

  private final PrintWriter terminal;
  private @Nullable ProgressBar bar;
  private boolean closed;

  Progress(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /** From JDK 22 on there may be a console without a terminal, and a new method tells. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isOnTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJdk22) {
      return true;
    }
  }

  void show(int done, int total) {
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName("Runs")
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(REDRAW_MILLIS)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.stepTo(done);
  }

  /** The bar draws from a thread of its own. */
  private synchronized void draw(String line) {
    if (!closed) {
      terminal.append('\r').append(line).flush();
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
    synchronized (this) {
      draw(" ".repeat(WIDTH) + "\r");
      closed = true;
    }
  }
}
