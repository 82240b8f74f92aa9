package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What sdk.mk says of a Makefile whose sources it cannot see. */
@Tag("any-engine")
@Tag("interop")
class SdkMakeInteropTest {
  @TempDir private Path folder;

  private Command make(String before, String after, String goal) throws Exception {
    Files.createDirectories(folder.resolve("src"));
    Files.writeString(folder.resolve("src/main.c"), "int main(void) { return 0; }\n");
    Files.writeString(
        folder.resolve("Makefile"),
        before + "\ninclude " + Checkout.ROOT.resolve("firmware/sdk/sdk.mk") + "\n" + after + "\n");
    return Command.outside(folder, "make", "-s", goal);
  }

  @Test
  void sourcesInAnotherFolderMustBeNamed() throws Exception {
    assertThat(make("", "", "all").expect(2).err())
        .contains("No sources: SOURCES is empty", "SOURCES := $(wildcard src/*.c)");
    assertThat(make("", "", "clean").expect(0).err()).isEmpty();
    String named = "SOURCES := $(wildcard src/*.c)";
    assertThat(make(named, "", "build/objects/src/main.c.o").expect(0).err()).isEmpty();
  }

  @Test
  void sourcesMustBeNamedAboveTheInclude() throws Exception {
    String late = "SOURCES := src/main.c";
    assertThat(make("", late, "all").expect(2).err())
        .contains("No sources: SOURCES was set after the include");
    Files.writeString(folder.resolve("helper.c"), "int helper;\n");
    assertThat(make("", late, "build/objects/helper.c.o").expect(0).err())
        .contains("SOURCES was set after the include");
  }
}
