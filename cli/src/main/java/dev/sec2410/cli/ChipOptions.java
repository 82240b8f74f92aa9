package dev.sec2410.cli;

import dev.sec2410.Board;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.internal.setup.Parts;
import dev.sec2410.internal.setup.SdCards;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which chip to build. */
final class ChipOptions {
  /** What a lockup does. */
  enum OnLockup {
    STOP,
    RESET
  }

  @Parameters(
      paramLabel = "IMAGE",
      description = "An ELF, Intel HEX or S-record file, or a raw one as FILE@ADDRESS.")
  private List<String> images = new ArrayList<>();

  @Option(
      names = "--rom",
      paramLabel = "FILE",
      description = "The ROM: any image format, raw from offset 0.")
  private List<Path> rom = new ArrayList<>();

  @Option(
      names = "--spi",
      paramLabel = "FILE",
      description = "The SPI flash, likewise. Without it the flash is erased.")
  private List<Path> spi = new ArrayList<>();

  @Option(
      names = "--symbols",
      paramLabel = "ELF",
      description = "Take only this file's symbols and lines, as for a packed image. Repeats.")
  private List<Path> symbols = new ArrayList<>();

  @Option(
      names = "--otp",
      paramLabel = "FILE",
      description = "The OTP: any image format, raw from offset 0. Without it the OTP is blank.")
  private @Nullable Path otp;

  @Option(
      names = "--card",
      paramLabel = "FILE",
      description = "A smart card: a card file, or the built-in t0, t1, sle4442 or mute.")
  private @Nullable String card;

  @Option(
      names = "--sd1",
      paramLabel = "FILE[,OPTION...]",
      description =
          "The card in SD1: a raw image, blank:64MiB or sdio. Options:"
              + " type=sdsc|sdhc|sdxc|mmc|emmc, write-protected, write-through, and latencies such"
              + " as access=1ms.")
  private @Nullable String sd1;

  @Option(names = "--sd2", paramLabel = "FILE[,OPTION...]", description = "SD2, likewise.")
  private @Nullable String sd2;

  @Option(
      names = "--board",
      paramLabel = "NAME",
      description = "The board: sec2410 (the default), sec4410, or bare-m3 for the core alone.")
  private String board = "sec2410";

  @Mixin private EngineOption engine = new EngineOption();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Set a chip parameter. Repeats.")
  private List<String> parameters = new ArrayList<>();

  @Mixin private ConductOptions conduct = new ConductOptions();

  @Option(
      names = "--on-lockup",
      paramLabel = "stop|reset",
      description = "End the run as crashed (the default), or reset as silicon does.")
  private OnLockup onLockup = OnLockup.STOP;

  @Option(
      names = "--terminal",
      paramLabel = "BAUD[,8N1]",
      description = "Fix the host's line settings. By default they follow the UART's.")
  private @Nullable String terminal;

  @Option(
      names = "--semihosting-dir",
      paramLabel = "FOLDER",
      description = "Let the firmware use the files under this folder.")
  private @Nullable Path folder;

  @Option(
      names = "--semihosting-args",
      paramLabel = "TEXT",
      description = "The firmware's command line.")
  private @Nullable String commandLine;

  /** The images as they were named, or the boot ROM that runs without any. */
  List<String> imageNames() {
    List<String> names =
        Stream.of(images, rom, spi, symbols).flatMap(List::stream).map(String::valueOf).toList();
    return names.isEmpty() ? List.of("bootrom") : names;
  }

  Board board() {
    return Values.choose("--board", board, List.of(Board.values()));
  }

  Sec2410Builder builder(HostFiles files) {
    Sec2410Builder builder = Sec2410.builder(board());
    conduct.applyTo(builder);
    engine.chosen().ifPresent(builder::engine);
    // FILE@ADDRESS is first tried as a name, which is then no input.
    Function<String, Path> paths =
        name -> Files.exists(Path.of(name)) ? files.input(Path.of(name)) : Path.of(name);
    images.forEach(image -> Parts.addImage(builder, image, paths));
    rom.forEach(file -> builder.rom(files.input(file)));
    spi.forEach(file -> Values.blaming("--spi", () -> builder.spi(files.input(file))));
    symbols.forEach(file -> Values.blaming("--symbols", () -> builder.symbols(files.input(file))));
    Optional.ofNullable(otp)
        .ifPresent(file -> Values.blaming("--otp", () -> builder.otp(files.input(file))));
    Optional.ofNullable(card)
        .ifPresent(name -> Values.blaming("--card", () -> builder.card(Parts.card(name, paths))));
    Optional.ofNullable(sd1)
        .ifPresent(text -> Values.blaming("--sd1", () -> builder.sd1(SdCards.parse(text, paths))));
    Optional.ofNullable(sd2)
        .ifPresent(text -> Values.blaming("--sd2", () -> builder.sd2(SdCards.parse(text, paths))));
    for (String parameter : parameters) {
      String[] sides = Values.split(parameter, '=', "--set", "NAME=VALUE");
      Values.blaming("--set", () -> builder.set(sides[0], sides[1]));
    }
    if (onLockup == OnLockup.RESET) {
      builder.resetOnLockup();
    }
    Optional.ofNullable(terminal)
        .ifPresent(format -> Values.blaming("--terminal", () -> builder.terminal(format)));
    Optional.ofNullable(folder).ifPresent(builder::semihostingDir);
    Optional.ofNullable(commandLine).ifPresent(builder::semihostingArgs);
    return builder;
  }
}
