package dev.sec2410.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.Transcript;
import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.text.Texts;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sec2410 card}. */
@Command(name = "card", description = "Turns a saved transcript into a card file.")
final class CardCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      paramLabel = "TRANSCRIPT",
      description = "A file that 'run --transcript' wrote; - is standard input.")
  private Path transcript = Path.of("-");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the card file here, and not to standard output.")
  private @Nullable Path output;

  CardCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    HostFiles files = new HostFiles();
    String card = InputFiles.withinHeap(transcript, () -> convert(files));
    if (output == null) {
      streams.print(card, "the card file");
    } else {
      OutputFiles.write(files.output(output), card.getBytes(UTF_8));
    }
    return ExitStatus.PASSED;
  }

  private String convert(HostFiles files) {
    String text = Texts.decode(files.read(transcript, streams.in()));
    return Values.blaming(transcript.toString(), () -> Transcript.toCardFile(text));
  }
}
