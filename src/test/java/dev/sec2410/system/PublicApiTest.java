package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The API keeps to the naming scheme of docs/api.md, and can grow without breaking anyone. */
@Tag("any-engine")
class PublicApiTest {
  private static final List<? extends Class<?>> TYPES =
      new ClassFileImporter()
              .withImportOption(location -> !location.contains("test-classes"))
              .importPackages("dev.sec2410")
              .stream()
              .filter(type -> !type.getPackageName().matches(".*\\.(internal|cli)\\b.*"))
              .map(JavaClass::reflect)
              .filter(PublicApiTest::isVisible)
              .toList();

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static List<Method> methods(Predicate<Method> wanted) {
    return TYPES.stream()
        .filter(type -> !type.isEnum() && !type.isAnnotation())
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .filter(method -> Modifier.isPublic(method.getModifiers()) && wanted.test(method))
        .toList();
  }

  private static boolean isFactoryOf(Class<?> first, Method method) {
    return Modifier.isStatic(method.getModifiers())
        && method.getReturnType() == method.getDeclaringClass()
        && method.getParameterCount() > 0
        && method.getParameterTypes()[0] == first;
  }

  @Test
  void filesComeInByReadAndGoOutBySave() {
    // Firmware is packed, and an SD card's image is not read until it is needed.
    assertThat(methods(method -> isFactoryOf(Path.class, method)))
        .isNotEmpty()
        .allMatch(method -> method.getName().matches("read.*|pack|image"));
    assertThat(
            methods(
                method ->
                    method.getReturnType() == void.class
                        && Arrays.asList(method.getParameterTypes()).contains(Path.class)))
        .isNotEmpty()
        .allMatch(method -> method.getName().startsWith("save"));
  }

  @Test
  void textComesInByParse() {
    assertThat(methods(method -> isFactoryOf(String.class, method)))
        .filteredOn(method -> method.getParameterCount() == 1)
        .filteredOn(method -> !method.getDeclaringClass().getSimpleName().equals("Until"))
        .isNotEmpty()
        .allMatch(method -> method.getName().equals("parse"));
  }

  @Test
  void aMethodThatBeginsWithWithGivesACopy() {
    assertThat(methods(method -> method.getName().matches("with([A-Z].*|out.*|in)?")))
        .isNotEmpty()
        .allMatch(method -> method.getReturnType() == method.getDeclaringClass());
  }

  @Test
  void noGetterHasAPrefix() {
    assertThat(methods(method -> method.getName().matches("get[A-Z].*"))).isEmpty();
  }

  /** A subclass or a constructor's caller would be broken by a new method or field. */
  @Test
  void classesAreFinalAndFewHaveAConstructor() {
    assertThat(TYPES)
        .hasSizeGreaterThan(80)
        .allMatch(
            type -> type.isInterface() || type.isEnum() || Modifier.isFinal(type.getModifiers()));
    assertThat(
            TYPES.stream()
                .filter(type -> type.getConstructors().length > 0)
                .map(Class::getSimpleName))
        .containsExactlyInAnyOrder("Inquiry", "Sense", "ReaderProvider", "RunException");
  }
}
