package dev.sec2410.cli;

import dev.sec2410.Board;
import dev.sec2410.CardSlot;
import dev.sec2410.CoreRegister;
import dev.sec2410.Diagnostic;
import dev.sec2410.Fault;
import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Transcript;
import dev.sec2410.Until;
import dev.sec2410.internal.soc.OutputFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sec2410 run}. */
@Command(
    name = "run",
    description =
        "Runs firmware. Standard input feeds its UART, and standard output shows what it prints.",
    abbreviateSynopsis = true,
    sortOptions = false,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0-123:The firmware's own.",
      "1:Also any other status of the firmware, a --strict failure, a failed boot, an exit"
          + " before --until, a --fault that never fired, growth past --baseline, or a replay"
          + " that departs from its record.",
      "124:The limit ended the run, or Ctrl-C did with a server, --realtime, --record or --replay.",
      "125:Bad usage, bad input, or a bug in the emulator.",
      "126:The firmware crashed.",
      "130, 143:Ctrl-C or SIGTERM aborted any other run, and older files stay as they were."
    })
final class RunCommand implements Callable<Integer> {
  private static final long CYCLES_PER_MICROSECOND = 60;
  private static final int LARGEST_DUMP_BITS = 25;

  private record Dump(int address, int length, Path file) {}

  private final Streams streams;
  private final Runnable heedSignals;
  private final HostFiles files = new HostFiles();

  @Mixin private final ChipOptions chipOptions = new ChipOptions();

  @Option(
      names = {"--max-time", "--limit"},
      paramLabel = "TIME",
      description =
          "The limit in chip time, such as 250ms; 10s by default, but none with a server.")
  private @Nullable String maxTime;

  @Option(names = "--max-cycles", paramLabel = "N", description = "The limit in cycles of 60 MHz.")
  private @Nullable String maxCycles;

  @Option(
      names = "--until",
      paramLabel = "ADDRESS",
      description = "Stop, passed, before this instruction. Any ADDRESS may be a symbol.")
  private @Nullable String until;

  @Option(names = "--entry", paramLabel = "ADDRESS", description = "After reset, start here.")
  private @Nullable String entry;

  @Option(
      names = "--poke",
      paramLabel = "ADDRESS=WORD",
      description = "After reset, write a word as a debugger would. Repeats.")
  private List<String> pokes = new ArrayList<>();

  @Option(
      names = "--fault",
      paramLabel = "FAULT",
      description = "Inject one that 'sec2410 faults' lists: 'card.parity character=3'. Repeats.")
  private List<String> faults = new ArrayList<>();

  @Option(
      names = "--restore",
      paramLabel = "FILE",
      description = "Go on from a snapshot of a chip with the same images and parameters.")
  private @Nullable Path restored;

  @Option(
      names = "--save-snapshot",
      paramLabel = "FILE",
      description = "Save the whole chip when the run ends.")
  private @Nullable Path savedSnapshot;

  @Option(
      names = "--dump",
      paramLabel = "ADDRESS:LENGTH=FILE",
      description = "Save memory when the run ends. Repeats.")
  private List<String> dumps = new ArrayList<>();

  @Option(
      names = "--save-spi",
      paramLabel = "FILE",
      description = "Save the SPI flash as a raw image when the run ends.")
  private @Nullable Path savedSpi;

  @Option(names = "--save-otp", paramLabel = "FILE", description = "Save the OTP likewise.")
  private @Nullable Path savedOtp;

  @Option(names = "--save-sd1", paramLabel = "FILE", description = "Save SD1's card likewise.")
  private @Nullable Path savedSd1;

  @Option(names = "--save-sd2", paramLabel = "FILE", description = "Save SD2's card likewise.")
  private @Nullable Path savedSd2;

  @Option(
      names = "--transcript",
      paramLabel = "FILE",
      description = "Write the smart card's transcript when the run ends; - is standard error.")
  private @Nullable Path transcript;

  @Option(
      names = "--transcript-detail",
      paramLabel = "LEVEL",
      description = "What it shows: apdus, frames (the default) or characters.")
  private Transcript.Detail detail = Transcript.Detail.FRAMES;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the outcome as JSON.")
  private @Nullable Path report;

  @Mixin private final OutsideOptions outsideOptions = new OutsideOptions();

  @Mixin private final ArtefactOptions artefactOptions = new ArtefactOptions();

  /** Creates the command, with a way to turn Ctrl-C and SIGTERM into an interrupt of its thread. */
  RunCommand(Streams streams, Runnable heedSignals) {
    this.streams = streams;
    this.heedSignals = heedSignals;
  }

  @Override
  public Integer call() {
    outsideOptions.check();
    Sec2410Builder builder = chipOptions.builder(files).console(streams.out());
    Optional<Duration> limit = limit();
    if (outsideOptions.realtime) {
      builder.realtime();
    }
    if (outsideOptions.readsStandardInput()) {
      builder.liveInput(streams.in());
    } else if (outsideOptions.uartInput != null && chipOptions.board() == Board.BARE_M3) {
      throw new IllegalArgumentException(
          "--uart-in: the board bare-m3 has no UART; semihosting reads standard input");
    }
    try (Sec2410 chip = builder.build()) {
      // Outputs are checked once every input is named, and before a poke changes the flash.
      Optional.ofNullable(restored)
          .ifPresent(file -> chip.restore(Snapshot.read(files.input(file))));
      String name = HostFiles.stem(Path.of(chipOptions.imageNames().get(0)));
      try (OutsideRun outside = new OutsideRun(outsideOptions, files, streams);
          Artefacts artefacts = new Artefacts(artefactOptions, files, streams, List.of(name));
          Artefacts.Watch watch = artefacts.watch(name, Values.titleOf(chipOptions.imageNames()))) {
        return runAndSave(chip, limit, outside, artefacts, watch);
      }
    }
  }

  private int runAndSave(
      Sec2410 chip,
      Optional<Duration> limit,
      OutsideRun outside,
      Artefacts artefacts,
      Artefacts.Watch watch) {
    Optional<Path> spiFile = imageFile("--save-spi", savedSpi, chip::spiImage);
    Optional<Path> otpFile = imageFile("--save-otp", savedOtp, chip::otpImage);
    List<Runnable> saveCards = List.of(sdSaver(chip, 1, savedSd1), sdSaver(chip, 2, savedSd2));
    prepare(chip);
    List<Dump> wanted = dumps.stream().map(dump -> parseDump(dump, chip)).toList();
    Optional<Path> reportFile = reportFile();
    Runnable writeTranscript = transcriptWriter(chip);
    Optional<Path> snapshotFile = Optional.ofNullable(savedSnapshot).map(files::output);
    Optional<Until> goal = Optional.ofNullable(until).map(place -> goal(place, chip));

    watch.start(chip);
    faults.forEach(fault -> Values.blaming("--fault", () -> chip.inject(Fault.parse(fault))));
    if (outsideOptions.uart != null) {
      heedSignals.run(); // A script may send one as soon as the port answers.
    }
    outside.start(chip);
    Verdict stopped = new Runner(chip, goal, limit, outside, watch).run(heedSignals);
    outside.end(stopped);
    Verdict ending = withFaults(stopped, chip);
    watch.collect();
    Verdict verdict = artefacts.growth().map(ending::with).orElse(ending);

    tell(verdict, chip);
    watch.end(verdict.outcome(), verdict.message());
    snapshotFile.ifPresent(file -> chip.snapshot().save(file));
    writeTranscript.run();
    spiFile.ifPresent(chip::saveSpi);
    otpFile.ifPresent(chip::saveOtp);
    saveCards.forEach(Runnable::run);
    wanted.forEach(
        dump -> OutputFiles.write(dump.file(), chip.readBytes(dump.address(), dump.length())));
    artefacts.save(reports -> reports.get(0));
    reportFile.ifPresent(file -> OutputFiles.write(file, JsonReport.of(verdict, chip)));
    if (limit.isEmpty() && chip.result().filter(RunCommand::isFirmwaresOwn).isPresent()) {
      watch.dismissDebugger();
      outside.deliverLastOutput();
    }
    return verdict.status();
  }

  private Optional<Path> reportFile() {
    Optional<Path> file = Optional.ofNullable(report).map(files::output);
    if (report != null && report.toString().matches("(?is).*\\.html?")) {
      streams
          .err()
          .println("Note: --report writes JSON. For a page to open in a browser, use --html.");
    }
    return file;
  }

  private static boolean isFirmwaresOwn(RunResult end) {
    return end.exitStatus().isPresent() || end.outcome() == Outcome.CRASHED;
  }

  private Optional<Path> imageFile(String option, @Nullable Path file, Supplier<byte[]> contents) {
    return Optional.ofNullable(file)
        .map(path -> files.savedImage(path, Values.blaming(option, contents)));
  }

  private Runnable sdSaver(Sec2410 chip, int slot, @Nullable Path file) {
    if (file == null) {
      return () -> {};
    }
    String option = "--save-sd" + slot;
    if (!Values.blaming(option, () -> chip.sdSlot(slot)).isOccupied()) {
      throw new IllegalArgumentException(option + ": the slot has no card");
    }
    Path output = files.output(file);
    return () -> chip.sdSlot(slot).save(output);
  }

  private Runnable transcriptWriter(Sec2410 chip) {
    if (transcript == null) {
      return () -> {};
    }
    CardSlot slot = Values.blaming("--transcript", chip::cardSlot);
    if (transcript.toString().equals("-")) {
      return () -> streams.printOnError(slot.transcript().format(detail), "the transcript");
    }
    Path file = files.output(transcript);
    return () -> OutputFiles.write(file, Stream.of(slot.transcript().format(detail)));
  }

  /** The lower of the limits given. */
  private Optional<Duration> limit() {
    List<Duration> limits = new ArrayList<>();
    if (maxTime != null) {
      limits.add(Values.time(maxTime, "--max-time"));
    }
    if (maxCycles != null) {
      long cycles = Values.number(maxCycles, 63, "--max-cycles");
      // A nanosecond more, so that rounding down to cycles gives the same number again.
      limits.add(
          Duration.ofNanos(1000)
              .multipliedBy(cycles)
              .dividedBy(CYCLES_PER_MICROSECOND)
              .plusNanos(1));
    }
    return limits.stream().min(Comparator.naturalOrder());
  }

  private void prepare(Sec2410 chip) {
    if (entry != null) {
      chip.setRegister(CoreRegister.PC, Values.address(entry, chip, "--entry"));
    }
    for (String poke : pokes) {
      String[] sides = Values.split(poke, '=', "--poke", "ADDRESS=WORD");
      int address = Values.address(sides[0], chip, "--poke");
      int word = (int) Values.number(sides[1], 32, "--poke");
      Values.blaming(
          "--poke",
          () -> {
            chip.write32(address, word);
            return word;
          });
    }
  }

  private Dump parseDump(String text, Sec2410 chip) {
    String form = "ADDRESS:LENGTH=FILE";
    String[] sides = Values.split(text, '=', "--dump", form);
    String[] range = Values.split(sides[0], ':', "--dump", form);
    int address = Values.address(range[0], chip, "--dump");
    int length = (int) Values.number(range[1], LARGEST_DUMP_BITS, "--dump");
    Values.blaming("--dump", () -> chip.readBytes(address, length));
    return new Dump(address, length, files.output(Path.of(sides[1])));
  }

  /** A fault that is still to come in a saved snapshot has not missed its chance. */
  private Verdict withFaults(Verdict verdict, Sec2410 chip) {
    try {
      chip.requireFaultsFired();
      return verdict;
    } catch (AssertionError missed) {
      return savedSnapshot == null ? verdict.despite(String.valueOf(missed.getMessage())) : verdict;
    }
  }

  /** A debugger may load an image that has no symbols. */
  private Until goal(String place, Sec2410 chip) {
    int address = Values.address(place, chip, "--until");
    return Values.isNumber(place) || artefactOptions.gdb != null
        ? Until.address(address)
        : Until.symbol(place);
  }

  /** A diagnostic that the verdict tells in full is not told twice. */
  private void tell(Verdict verdict, Sec2410 chip) {
    List<String> lines = new ArrayList<>();
    for (Diagnostic diagnostic : chip.diagnostics()) {
      String firstLine = diagnostic.message().lines().findFirst().orElse("");
      if (diagnostic.count() > 1 || !verdict.message().contains(firstLine)) {
        lines.add(diagnostic.toString());
      }
    }
    if (!verdict.message().isEmpty()) {
      lines.add(verdict.message());
    }
    byte[] printed = chip.consoleBytes();
    if (!lines.isEmpty() && printed.length > 0 && printed[printed.length - 1] != '\n') {
      streams.err().println(); // Both streams often go to one log.
    }
    lines.forEach(streams.err()::println);
  }
}
