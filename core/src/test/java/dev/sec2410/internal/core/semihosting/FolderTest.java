package dev.sec2410.internal.core.semihosting;

import static dev.sec2410.internal.core.semihosting.Caller.NAME;
import static dev.sec2410.internal.core.semihosting.Caller.RAM;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest {
  @TempDir Path outside;
  private Path folder;
  private Path secret;
  private Caller firmware;

  @BeforeEach
  void createAFolderWithLinksOutOfIt() throws IOException {
    folder = Files.createDirectory(outside.resolve("folder"));
    secret = Files.writeString(outside.resolve("secret"), "kept");
    Files.createDirectory(folder.resolve("sub"));
    Files.writeString(folder.resolve("a"), "inside");
    Files.createSymbolicLink(folder.resolve("link"), secret);
    Files.createSymbolicLink(folder.resolve("up"), outside);
    Files.createSymbolicLink(folder.resolve("dangling"), outside.resolve("new"));
    firmware = new Caller(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"..", "../secret", "sub/../../new", "link", "up/secret", "up/new", "dangling"})
  void nothingOutsideIsReached(String name) {
    assertRefused(name);
  }

  @Test
  void anAbsolutePathIsRefusedEvenInside() {
    assertRefused(secret.toString());
    assertRefused(folder.resolve("a").toString());
  }

  @Test
  void aSpecialFileIsRefused() throws IOException {
    try (ServerSocketChannel socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      socket.bind(UnixDomainSocketAddress.of(folder.resolve("s")));
      assertRefused("s");
    }
  }

  @Test
  void foldersAreNotRemovedOrRenamed() {
    assertThat(firmware.remove("sub")).isEqualTo(-1);
    assertThat(firmware.rename("sub", "other")).isEqualTo(-1);
    assertThat(firmware.rename("a", "sub")).isEqualTo(-1);
    assertThat(folder.resolve("sub")).isEmptyDirectory();
  }

  @Test
  void aFileThatBecomesALinkWhileOpenIsRefused() throws IOException {
    int handle = firmware.open("a", 2);
    Files.delete(folder.resolve("a"));
    Files.createSymbolicLink(folder.resolve("a"), secret);
    assertThat(firmware.read(handle, 4)).isEmpty();
    assertThat(firmware.write(handle, "x")).isOne();
    assertThat(secret).hasContent("kept");
  }

  @Test
  void theFolderItselfMayBeALink() throws IOException {
    Caller linked = new Caller(Files.createSymbolicLink(outside.resolve("alias"), folder));
    assertThat(linked.read(linked.open("sub/../a", 0), 80)).isEqualTo("inside");
  }

  @Test
  void withoutAFolderEveryFileIsRefused() {
    Caller confined = new Caller(null);
    assertThat(confined.open("a\33", 0)).isEqualTo(-1);
    assertThat(confined.remove("a")).isEqualTo(-1);
    assertThat(confined.rename("a", "b")).isEqualTo(-1);
    assertThat(confined.errno()).isEqualTo(13);
    assertThat(confined.problems).hasSize(3).containsOnly("semihosting-no-folder");
    assertThat(confined.messages)
        .startsWith(
            "semihosting SYS_OPEN failed: no folder was named for host files,"
                + " so \"a?\" is out of reach.");
  }

  @Test
  void aMissingFolderIsReported() {
    Caller lost = new Caller(outside.resolve("missing"));
    assertThat(lost.open("a", 4)).isEqualTo(-1);
    assertThat(lost.problems).containsExactly("semihosting-no-folder");
  }

  @Test
  void aNameMustBeUtf8() {
    firmware.ram.poke(NAME - RAM, 1, 0xFF);
    assertThat(firmware.call(0x01, NAME, 4, 1)).isEqualTo(-1);
    assertThat(firmware.problems).containsExactly("semihosting-path-refused");
  }

  private void assertRefused(String name) {
    firmware.problems.clear();
    assertThat(firmware.open(name, 0)).isEqualTo(-1);
    assertThat(firmware.open(name, 4)).isEqualTo(-1);
    assertThat(firmware.remove(name)).isEqualTo(-1);
    assertThat(firmware.rename(name, "b")).isEqualTo(-1);
    assertThat(firmware.rename("a", name)).isEqualTo(-1);
    assertThat(firmware.errno()).isEqualTo(13);
    assertThat(firmware.problems).hasSize(5).containsOnly("semihosting-path-refused");
    assertThat(secret).hasContent("kept");
    assertThat(outside.resolve("new")).doesNotExist();
    assertThat(folder.resolve("a")).hasContent("inside");
  }
}
