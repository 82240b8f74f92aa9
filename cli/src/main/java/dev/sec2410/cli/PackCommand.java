package dev.sec2410.cli;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import dev.sec2410.internal.setup.Parts;
import dev.sec2410.internal.soc.OutputFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sec2410 image pack}. */
@Command(
    name = "pack",
    description =
        "Makes an image that boots from the SPI flash or an SD card; with keys, a secure one.")
final class PackCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "FIRMWARE",
      description = "ELF, Intel HEX or S-record, or raw as FILE@ADDRESS.")
  private String firmware = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "Write the image here.")
  private Path output = Path.of("");

  @Parameters(index = "1..*", hidden = true)
  private List<String> surplus = new ArrayList<>();

  @Mixin private KeyOptions keyOptions = new KeyOptions();

  @Option(
      names = "--otp-out",
      paramLabel = "FILE",
      description = "Write the OTP image that has the keys and secure mode, for 'run --otp'.")
  private @Nullable Path otpOutput;

  @Option(names = "--lock", description = "Make that OTP image a locked one.")
  private boolean lock;

  PackCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if (otpOutput != null && !keyOptions.areGiven()) {
      throw new IllegalArgumentException("--otp-out needs --aes-key and --mac-key");
    }
    if (lock && otpOutput == null) {
      throw new IllegalArgumentException("--lock needs --otp-out");
    }
    HostFiles files = new HostFiles();
    BootKeys keys = keyOptions.read(files, surplus);
    BootImage image = Parts.pack(firmware, keys, name -> files.input(Path.of(name)));
    files.output(output);
    if (keys == null || otpOutput == null) {
      image.save(output);
    } else {
      OutputFiles.writeWithSecret(
          output, image.bytes(), files.output(otpOutput), lock ? keys.lockedOtp() : keys.otp());
    }
    if (image.isPlain()) {
      streams
          .err()
          .println(
              "sec2410: "
                  + firmware
                  + " starts at 0x60000000, so its image is a plain one, which boots only from SPI"
                  + " and not in secure mode. Link it for code RAM (the SDK's PLACEMENT=ram) to"
                  + " boot from SD or securely, or for 0x60000400 (PLACEMENT=xip) to be checked and"
                  + " execute in place.");
    }
    return ExitStatus.PASSED;
  }
}
