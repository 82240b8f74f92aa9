package dev.sec2410.junit;

import static org.junit.platform.commons.support.AnnotationSupport.findAnnotatedMethods;
import static org.junit.platform.commons.support.AnnotationSupport.findAnnotation;
import static org.junit.platform.commons.support.AnnotationSupport.isAnnotated;
import static org.junit.platform.commons.support.HierarchyTraversalMode.TOP_DOWN;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/** What {@link WithChip} registers. It has no state: each test's is in JUnit's store. */
final class ChipExtension
    implements BeforeEachCallback,
        ParameterResolver,
        InvocationInterceptor,
        TestExecutionExceptionHandler,
        LifecycleMethodExecutionExceptionHandler,
        AfterEachCallback {
  private static final Namespace NAMESPACE = Namespace.create(ChipExtension.class);

  @Override
  public void beforeEach(ExtensionContext test) {
    Inputs inputs = new Inputs(test.getRequiredTestClass().getClassLoader());
    Sec2410Builder builder = ChipSettings.builder(nearestAnnotation(test).orElseThrow(), inputs);
    test.getStore(NAMESPACE).put(Sec2410Builder.class, builder);
    for (Object instance : test.getRequiredTestInstances().getAllInstances()) {
      for (Method method : findAnnotatedMethods(instance.getClass(), BeforeChip.class, TOP_DOWN)) {
        test.getExecutableInvoker().invoke(method, instance);
      }
    }
    String title = test.getRequiredTestClass().getSimpleName() + "." + test.getDisplayName();
    Onlookers onlookers = new Onlookers(test::getConfigurationParameter, title, test.getUniqueId());
    test.getStore(NAMESPACE)
        .put(TestChip.class, new TestChip(builder.build(), onlookers, hidesFirmware(test)));
  }

  private static Optional<WithChip> nearestAnnotation(ExtensionContext context) {
    return findAnnotation(context.getElement(), WithChip.class)
        .or(() -> context.getParent().flatMap(ChipExtension::nearestAnnotation));
  }

  /** Whether the annotation that counts names no image, and one that it hides does. */
  private static boolean hidesFirmware(ExtensionContext test) {
    return !hasImages(nearestAnnotation(test).orElseThrow())
        && Stream.iterate(test, Objects::nonNull, inner -> inner.getParent().orElse(null))
            .flatMap(context -> context.getTestClass().stream())
            .flatMap(type -> Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass))
            .flatMap(type -> findAnnotation(type, WithChip.class).stream())
            .anyMatch(ChipExtension::hasImages);
  }

  private static boolean hasImages(WithChip chip) {
    return Stream.concat(
            Stream.of(chip.firmware()), Stream.of(chip.rom(), chip.spi(), chip.sd1(), chip.sd2()))
        .anyMatch(name -> !name.isEmpty());
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext test) {
    Class<?> type = parameter.getParameter().getType();
    return type == Sec2410.class
        || (type == Sec2410Builder.class
            && isAnnotated(parameter.getDeclaringExecutable(), BeforeChip.class));
  }

  @Override
  public @Nullable Object resolveParameter(ParameterContext parameter, ExtensionContext test) {
    if (parameter.getParameter().getType() == Sec2410Builder.class) {
      return test.getStore(NAMESPACE).get(Sec2410Builder.class);
    }
    return chipOf(test)
        .map(TestChip::handOut)
        .orElseThrow(
            () ->
                new ParameterResolutionException(
                    parameter.getDeclaringExecutable().getName()
                        + " cannot take a Sec2410: each test has its own, which only the test and"
                        + " its @BeforeEach and @AfterEach methods get"));
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> method, ReflectiveInvocationContext<Method> call, ExtensionContext test)
      throws Throwable {
    lend(method, test);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> method, ReflectiveInvocationContext<Method> call, ExtensionContext test)
      throws Throwable {
    lend(method, test);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> method, ReflectiveInvocationContext<Method> call, ExtensionContext test)
      throws Throwable {
    lend(method, test);
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> method, ReflectiveInvocationContext<Method> call, ExtensionContext test)
      throws Throwable {
    lend(method, test);
  }

  /** The dynamic tests of a factory share its chip, and no exception handler hears of them. */
  @Override
  public void interceptDynamicTest(
      Invocation<Void> body, DynamicTestInvocationContext call, ExtensionContext test)
      throws Throwable {
    try {
      body.proceed();
    } catch (Throwable failure) {
      throw explain(failure, test);
    }
  }

  private static void lend(Invocation<Void> method, ExtensionContext test) throws Throwable {
    chipOf(test).orElseThrow().lendTo(method);
  }

  @Override
  public void handleBeforeEachMethodExecutionException(ExtensionContext test, Throwable failure)
      throws Throwable {
    throw explain(failure, test);
  }

  @Override
  public void handleTestExecutionException(ExtensionContext test, Throwable failure)
      throws Throwable {
    throw explain(failure, test);
  }

  @Override
  public void handleAfterEachMethodExecutionException(ExtensionContext test, Throwable failure)
      throws Throwable {
    throw explain(failure, test);
  }

  private static Throwable explain(Throwable failure, ExtensionContext test) {
    return chipOf(test).map(chip -> chip.explain(failure)).orElse(failure);
  }

  @Override
  public void afterEach(ExtensionContext test) {
    chipOf(test).ifPresent(chip -> chip.close(test.getExecutionException().orElse(null)));
  }

  private static Optional<TestChip> chipOf(ExtensionContext test) {
    return Optional.ofNullable(test.getStore(NAMESPACE).get(TestChip.class, TestChip.class));
  }
}
