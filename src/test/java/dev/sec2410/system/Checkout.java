package dev.sec2410.system;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.nio.file.Path;

/** The files of the project. */
final class Checkout {
  static final Path ROOT = Path.of(System.getProperty("project.root"));

  private Checkout() {}

  static Path image(String name) {
    return ROOT.resolve("firmware/images").resolve(name);
  }

  static Sec2410Builder builder(String image) {
    return Sec2410.builder().firmware(image(image));
  }
}
