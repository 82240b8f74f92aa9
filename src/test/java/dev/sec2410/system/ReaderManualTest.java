package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.ReaderException;
import dev.sec2410.ReaderHost;
import dev.sec2410.ReaderHost.CardAction;
import dev.sec2410.ReaderHost.Protocol;
import dev.sec2410.Sec2410;
import dev.sec2410.VirtualCard;
import dev.sec2410.smartcardio.ReaderProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CommandAPDU;
import javax.smartcardio.TerminalFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The examples of docs/reader.md, as they stand there. */
@Isolated
@SuppressWarnings("try")
class ReaderManualTest {
  private final Path image = Checkout.image("reader.elf");

  @Test
  void theReadersExampleWorks() {
    try (Sec2410 chip = Sec2410.builder().firmware(image).card(VirtualCard::t1).build()) {
      ReaderHost reader = ReaderHost.overUart(chip);
      assertThat(reader.connect()).isEqualTo(Protocol.T1);
      assertThat(reader.transmit("00 A4 00 0C 02 00 01").status()).isEqualTo(0x9000);
      assertThat(reader.transmit("00 B0 00 00 05").data()).asString().isEqualTo("Hello");
      reader.disconnect(CardAction.UNPOWER);
    }
  }

  @Test
  void theProvidersExampleWorks() throws CardException {
    try (Sec2410 chip = Hosted.builder().card(VirtualCard::t0).build()) {
      try (ReaderProvider provider = new ReaderProvider(ReaderHost.overUart(chip)).install()) {
        CardTerminal terminal = TerminalFactory.getDefault().terminals().list().get(0);
        CardChannel channel = terminal.connect("*").getBasicChannel();
        assertThat(channel.transmit(new CommandAPDU(0, 0xA4, 0, 0x0C, new byte[] {0, 1})).getSW())
            .isEqualTo(0x9000);
      }
    }
  }

  @Test
  void thePageHasThoseExamplesAndEveryReason() throws IOException {
    String page = Files.readString(Checkout.ROOT.resolve("docs/reader.md"));
    String source =
        Files.readString(
            Checkout.ROOT.resolve("src/test/java/dev/sec2410/system/ReaderManualTest.java"));
    List<String> examples =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(page)
            .results()
            .map(match -> match.group(1))
            .toList();

    assertThat(examples).hasSize(2).allSatisfy(assertThat(source)::containsIgnoringWhitespaces);
    assertThat(ReaderException.Reason.values())
        .allSatisfy(reason -> assertThat(page).contains("`" + reason + "`"));
  }
}
