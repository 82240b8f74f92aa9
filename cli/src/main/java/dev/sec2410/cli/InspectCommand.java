package dev.sec2410.cli;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sec2410 image inspect}. */
@Command(name = "inspect", description = "Explains an image, and checks it as the boot ROM would.")
final class InspectCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "A packed image, a saved flash, or an SD card's image.")
  private Path file = Path.of("");

  @Parameters(index = "1..*", hidden = true)
  private List<String> surplus = new ArrayList<>();

  @Mixin private KeyOptions keyOptions = new KeyOptions();

  @Option(names = "--otp", paramLabel = "FILE", description = "Take the keys from an OTP image.")
  private @Nullable Path otp;

  InspectCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if (otp != null && keyOptions.areGiven()) {
      throw new IllegalArgumentException("give either --otp, or --aes-key and --mac-key");
    }
    BootKeys given = keyOptions.read(new HostFiles(), surplus);
    BootKeys keys = otp == null ? given : BootKeys.readOtp(otp);
    BootImage image = BootImage.read(file);
    BootImage.Inspection inspection = keys == null ? image.inspect() : image.inspect(keys);
    streams.print(inspection.toString(), "the explanation");
    return inspection.isValid() ? ExitStatus.PASSED : ExitStatus.FAILED;
  }
}
