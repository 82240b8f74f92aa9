package dev.sec2410.system;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The command line of a JVM like this one, with some options. */
record OtherJvm(String classPath, List<String> options) {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  static OtherJvm with(String... options) {
    return new OtherJvm(CLASS_PATH, List.of(options));
  }

  OtherJvm on(String otherClassPath) {
    return new OtherJvm(otherClassPath, options);
  }

  List<String> commandLine(Class<?> main, Object... arguments) {
    return Stream.of(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java")),
            options,
            List.of("-cp", classPath, main.getName()),
            List.of(arguments))
        .flatMap(List::stream)
        .map(String::valueOf)
        .toList();
  }
}
