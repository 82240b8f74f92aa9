package dev.sec2410.cli;

import dev.sec2410.InputRecord;
import dev.sec2410.Replay;
import dev.sec2410.Sec2410;
import dev.sec2410.UartServer;
import dev.sec2410.UsbHost;
import dev.sec2410.UsbIpServer;
import dev.sec2410.internal.soc.Input;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Carries out the {@link OutsideOptions}. Unless it {@link #end}s, it writes no record. */
final class OutsideRun implements AutoCloseable {
  private final OutsideOptions options;
  private final HostFiles files;
  private final Streams streams;
  private final Optional<byte[]> input;
  private final List<String> announcements = new ArrayList<>();
  private @Nullable UartServer server;
  private @Nullable UsbIpServer usbServer;
  private @Nullable InputRecord record;
  private @Nullable Replay replay;

  /** Names its inputs, which must come before any output is checked. */
  OutsideRun(OutsideOptions options, HostFiles files, Streams streams) {
    this.options = options;
    this.files = files;
    this.streams = streams;
    input =
        Optional.ofNullable(options.uartInput)
            .map(file -> files.read(file, streams.in(), Input.MOST_QUEUED_MIB));
    Optional.ofNullable(options.replay).ifPresent(files::input);
  }

  /** Begins on a chip that has been set up, and has not run yet. */
  void start(Sec2410 chip) {
    Optional<Path> recordFile = Optional.ofNullable(options.record).map(this::recordFile);
    Optional.ofNullable(options.usb).ifPresent(speed -> plug(speed, chip));
    options.uartAddress().ifPresent(wanted -> serveUart(wanted, chip));
    options.usbipAddress().ifPresent(wanted -> serveUsb(wanted, chip));
    replay = options.replay == null ? null : Replay.start(chip, options.replay);
    recordFile.ifPresent(file -> record = InputRecord.start(chip, file));
    input.ifPresent(
        bytes -> {
          chip.sendInput(bytes);
          chip.endInput();
        });
  }

  private Path recordFile(Path file) {
    if (file.toString().equals("-")) {
      throw new IllegalArgumentException("--record: name a file, or /dev/stderr, and not '-'");
    }
    return files.output(file);
  }

  private static void plug(UsbHost.Speed speed, Sec2410 chip) {
    UsbHost usb = Values.blaming("--usb", chip::usb);
    usb.offer(speed);
    usb.plug();
  }

  private void serveUart(InetSocketAddress wanted, Sec2410 chip) {
    UartServer listening = UartServer.listen(wanted);
    server = listening;
    announcements.add("Serving the UART on " + wanted.getHostString() + ":" + listening.port());
    Values.blaming(
        "--uart",
        () -> {
          listening.attach(chip);
          return listening;
        });
  }

  private void serveUsb(InetSocketAddress wanted, Sec2410 chip) {
    UsbIpServer listening = UsbIpServer.listen(wanted);
    usbServer = listening;
    String address = wanted.getHostString() + ":" + listening.port();
    announcements.add("Serving USB/IP on " + address + " as bus id 1-1");
    Values.blaming(
        "--usbip",
        () -> {
          listening.attach(chip);
          return listening;
        });
  }

  void announce() {
    announcements.forEach(streams.err()::println);
  }

  boolean isOpenEnded() {
    return options.isOpenEnded();
  }

  boolean hasServer() {
    return options.hasServer();
  }

  Optional<Replay> replay() {
    return Optional.ofNullable(replay);
  }

  void end(Verdict verdict) {
    if (record != null) {
      record.end(verdict.outcome(), verdict.message());
    }
  }

  /** Short firmware has ended before anyone could connect. */
  void deliverLastOutput() {
    if (server == null || server.unsentBytes() == 0) {
      return;
    }
    streams.err().println("The firmware has ended. Its output waits for a client, or for Ctrl-C.");
    try {
      server.awaitClient();
    } catch (CancellationException unwanted) {
      Thread.interrupted();
    }
  }

  @Override
  public void close() {
    try {
      Optional.ofNullable(record).ifPresent(InputRecord::discard);
    } finally {
      closeServers();
    }
  }

  private void closeServers() {
    try {
      Optional.ofNullable(usbServer).ifPresent(UsbIpServer::close);
    } finally {
      Optional.ofNullable(server).ifPresent(UartServer::close);
    }
  }
}
