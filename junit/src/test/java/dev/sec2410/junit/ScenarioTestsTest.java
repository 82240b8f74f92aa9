package dev.sec2410.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.support.descriptor.FileSource;
import org.junit.platform.testkit.engine.Events;

/** Scenario files as dynamic tests. */
class ScenarioTestsTest {
  private static final String FOLDER = "src/test/resources/scenarios";

  /** The annotation's chip is none of the scenarios', and must stay out of their failures. */
  @WithChip
  static class Folder {
    @TestFactory
    Stream<DynamicTest> scenarios() {
      return ScenarioTests.from(FOLDER);
    }
  }

  @Test
  void eachFileIsATestWithItsNameSourceAndReport() {
    Events tests = Kit.engine(Folder.class).execute().testEvents();

    tests.assertStatistics(stats -> stats.succeeded(1).failed(1));
    assertThat(tests.started().map(event -> event.getTestDescriptor().getSource().orElseThrow()))
        .containsExactly(
            FileSource.from(Path.of(FOLDER, "spins.yaml").toFile()),
            FileSource.from(Path.of(FOLDER, "wrong.yaml").toFile()));
    assertThat(Kit.failures(tests).get("waits in vain"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("wrong.yaml:6", "never")
        .hasNoSuppressedExceptions();
  }

  @TestFactory
  Stream<DynamicTest> aFileOnTheClassPathRuns() {
    return ScenarioTests.from("scenarios/spins.yaml");
  }

  @Test
  void aFolderInAJarIsRefused(@TempDir Path folder) throws IOException {
    Path jar = folder.resolve("tests.jar");
    try (FileSystem inside = FileSystems.newFileSystem(jar, Map.of("create", true))) {
      Files.createDirectory(inside.getPath("packed"));
      Files.copy(Path.of(FOLDER, "spins.yaml"), inside.getPath("packed/spins.yaml"));
    }
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      Thread.currentThread().setContextClassLoader(loader);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> ScenarioTests.from("packed"))
          .withMessageContainingAll("tests.jar!/packed", "unpack it");
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  @Test
  void aFactoryNeverPassesForLackOfScenarios(@TempDir Path folder) throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ScenarioTests.from("nowhere"))
        .withMessageEndingWith("and no nowhere on the class path");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ScenarioTests.from(folder.toString()))
        .withMessageContaining("there is no scenario");
    Path broken = Files.writeString(folder.resolve("broken.yaml"), "stpes: []");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ScenarioTests.from(broken.toString()))
        .withMessageContaining("broken.yaml:1:1");
  }
}
