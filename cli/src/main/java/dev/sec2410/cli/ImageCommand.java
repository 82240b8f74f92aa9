package dev.sec2410.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code sec2410 image}. */
@Command(
    name = "image",
    description = "Packs and inspects images for the boot ROM.",
    synopsisSubcommandLabel = "COMMAND")
final class ImageCommand {
  private ImageCommand() {}

  static CommandLine create(Streams streams) {
    return new CommandLine(new ImageCommand())
        .addSubcommand(new PackCommand(streams))
        .addSubcommand(new InspectCommand(streams));
  }
}
