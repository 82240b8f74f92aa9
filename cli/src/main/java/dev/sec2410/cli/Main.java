package dev.sec2410.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code sec2410} command. */
@Command(
    name = "sec2410",
    description = "A cycle-accurate emulator of the SMSC/Microchip SEC2410.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    scope = ScopeType.INHERIT)
public final class Main {
  private static final Logger LOG = LoggerFactory.getLogger(Main.class);

  private Main() {}

  /** Runs the command, and exits with its status. */
  public static void main(String[] arguments) {
    // Picocli's messages and the log would otherwise follow the host's locale and charset.
    Locale.setDefault(Locale.ROOT);
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
    Signals signals = Signals.abortThisThread();
    int status;
    try {
      status = run(System.in, out, System.err, signals::endRunInstead, arguments);
    } finally {
      signals.commandHasEnded();
    }
    System.exit(status);
  }

  /** Runs the command on the given streams, and returns its exit status. */
  public static int run(InputStream in, OutputStream out, OutputStream err, String... arguments) {
    return run(in, out, err, () -> {}, arguments);
  }

  private static int run(
      InputStream in,
      OutputStream out,
      OutputStream err,
      Runnable heedSignals,
      String[] arguments) {
    Streams streams = new Streams(in, out, new PrintWriter(err, true, UTF_8));
    PrintWriter help = new PrintWriter(out, true, UTF_8);
    CommandLine command =
        commands(streams, heedSignals, arguments)
            .setExpandAtFiles(false)
            .registerConverter(long.class, Values::signedNumber)
            .registerConverter(Long.class, Values::signedNumber)
            .setOverwrittenOptionsAllowed(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOut(help)
            .setErr(streams.err())
            .setParameterExceptionHandler((error, given) -> refuse(streams, usageProblem(error)))
            .setExecutionExceptionHandler(
                (error, where, parsed) -> refuse(streams, problem(error)));
    try {
      int status = command.execute(arguments);
      return status == ExitStatus.PASSED && help.checkError()
          ? refuse(streams, "cannot write to standard output")
          : status;
    } catch (LinkageError | VirtualMachineError error) {
      return refuse(streams, problem(error));
    }
  }

  /** Reading a command's annotations is much of a short run, so that reads only its own. */
  private static CommandLine commands(Streams streams, Runnable heedSignals, String[] arguments) {
    CommandLine commands =
        new CommandLine(new Main()).addSubcommand(new RunCommand(streams, heedSignals));
    if (arguments.length > 0 && arguments[0].equals("run")) {
      return commands;
    }
    return commands
        .addSubcommand(new TestCommand(streams))
        .addSubcommand(new SchemaCommand(streams))
        .addSubcommand(new CampaignCommand(streams))
        .addSubcommand(new FaultsCommand(streams))
        .addSubcommand(ImageCommand.create(streams))
        .addSubcommand(new AtrCommand(streams))
        .addSubcommand(new CardCommand(streams))
        .addSubcommand(DescriptionCommand.header(streams))
        .addSubcommand(DescriptionCommand.svd(streams))
        .addSubcommand(DescriptionCommand.registers(streams));
  }

  private static int refuse(Streams streams, String problem) {
    streams.err().println("sec2410: " + problem.replace("\r", "\\r").replaceAll("\\p{Cc}", " "));
    return ExitStatus.BAD_INPUT;
  }

  private static String usageProblem(ParameterException error) {
    String hint = "";
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      hint = " Did you mean " + unmatched.getSuggestions().get(0) + "?";
    }
    if (hint.isEmpty() && error.getCommandLine().getParent() == null) {
      hint = " To run firmware, say 'sec2410 run IMAGE'.";
    }
    return error.getMessage()
        + "."
        + hint
        + " See '"
        + error.getCommandLine().getCommandSpec().qualifiedName()
        + " --help'.";
  }

  private static String problem(Throwable error) {
    if (Thread.currentThread().isInterrupted() && !(error instanceof CancellationException)) {
      return "The command was interrupted."; // That makes a read of any file fail.
    } else if (error instanceof IllegalArgumentException
        || error instanceof UncheckedIOException
        || error instanceof CancellationException) {
      return String.valueOf(error.getMessage());
    }
    LOG.debug("The cause of the internal error", error);
    if (error instanceof OutOfMemoryError) {
      return "Java has run out of memory ("
          + error.getMessage()
          + "). Run fewer jobs at a time, or give it more, as with SEC2410_JAVA_OPTS=-Xmx1g";
    }
    return "internal error: "
        + error
        + ". For its stack trace, set"
        + " SEC2410_JAVA_OPTS=-Dorg.slf4j.simpleLogger.defaultLogLevel=debug";
  }

  /** The version that Maven wrote into a resource. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream file =
          Objects.requireNonNull(Main.class.getResourceAsStream("version.txt"))) {
        return new String[] {"sec2410 " + new String(file.readAllBytes(), UTF_8).strip()};
      }
    }
  }
}
