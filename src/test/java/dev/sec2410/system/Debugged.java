package dev.sec2410.system;

import dev.sec2410.GdbServer;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.io.IOException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** A chip on a GDB server, with the thread that drives it. */
final class Debugged<T> implements AutoCloseable {
  /** What a test does with a chip once the client has resumed it. */
  interface Driver<T> {
    T drive(Sec2410 chip, GdbServer server) throws Exception;
  }

  private final GdbServer server = GdbServer.listen(0);
  private final FutureTask<T> task;
  private final Thread thread;

  Debugged(Sec2410Builder builder, Driver<T> driver) {
    task =
        new FutureTask<>(
            () -> {
              try (server;
                  Sec2410 chip = builder.build()) {
                server.attach(chip);
                return driver.drive(chip, server);
              }
            });
    thread = new Thread(task);
    thread.start();
  }

  static Debugged<RunResult> run(Sec2410Builder builder) {
    return new Debugged<>(builder, (chip, server) -> chip.run());
  }

  /** What the same driver returns without a debugger. */
  static <T> T alone(Sec2410Builder builder, Driver<T> driver) throws Exception {
    try (GdbServer unused = GdbServer.listen(0);
        Sec2410 chip = builder.build()) {
      return driver.drive(chip, unused);
    }
  }

  static long cyclesAlone(Sec2410Builder builder) throws Exception {
    return alone(builder, (chip, server) -> chip.run().cycles());
  }

  int port() {
    return server.port();
  }

  GdbClient connect() throws IOException {
    return new GdbClient(port());
  }

  T result() throws Exception {
    return task.get(30, TimeUnit.SECONDS);
  }

  void interrupt() {
    thread.interrupt();
  }

  @Override
  public void close() {
    interrupt();
    try {
      thread.join(30_000);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
