package dev.sec2410.system;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.AndFullName.Predicates.fullNameMatching;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.codeUnits;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_USE_JAVA_UTIL_LOGGING;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The boundaries of docs/architecture.md. */
@Tag("any-engine")
class ArchitectureTest {
  private static final String INTERNAL = "dev.sec2410.internal..";
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("dev.sec2410");
  private static final JavaClasses LIBRARY =
      ALL.that(DescribedPredicate.not(resideInAPackage("dev.sec2410.cli..")));

  @Test
  void aModuleUsesOnlyThoseAboveIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("core")
        .definedBy("dev.sec2410.internal.core..")
        .layer("peripherals")
        .definedBy("dev.sec2410.internal.peripherals..")
        .layer("smartcard")
        .definedBy("dev.sec2410.internal.smartcard..")
        .layer("wiring")
        .definedBy("dev.sec2410.internal.soc..")
        .layer("api")
        .definedBy("dev.sec2410", "dev.sec2410.hardware")
        .layer("setup")
        .definedBy("dev.sec2410.internal.setup..")
        .layer("scenario")
        .definedBy("dev.sec2410.scenario..")
        .layer("smartcardio")
        .definedBy("dev.sec2410.smartcardio..")
        .layer("junit")
        .definedBy("dev.sec2410.junit..")
        .layer("cli")
        .definedBy("dev.sec2410.cli..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("peripherals")
        .mayOnlyAccessLayers("core")
        .whereLayer("smartcard")
        .mayOnlyAccessLayers("core")
        .whereLayer("wiring")
        .mayOnlyAccessLayers("core", "peripherals", "smartcard")
        .whereLayer("api")
        .mayOnlyAccessLayers("core", "peripherals", "smartcard", "wiring")
        .whereLayer("setup")
        .mayOnlyAccessLayers("api", "wiring")
        .whereLayer("scenario")
        .mayOnlyAccessLayers("core", "smartcard", "wiring", "api", "setup")
        .whereLayer("smartcardio")
        .mayOnlyAccessLayers("api")
        .whereLayer("junit")
        .mayOnlyAccessLayers("api", "scenario")
        .whereLayer("cli")
        .mayOnlyAccessLayers("api", "wiring", "setup", "scenario")
        .check(ALL);
    slices().matching("dev.sec2410.internal.(**)").should().beFreeOfCycles().check(ALL);
  }

  /** Only the builder's settings and the list of blueprints know of both kinds of board. */
  @Test
  void theBareBoardAndWhatRunsItUseNothingOfTheSec2410() {
    JavaClasses bare =
        ALL.that(
            nameMatching(
                ".*\\.soc\\.(BareM3|Hardware|Machine|Firmware|Narrator|Input|InputQueue|PlainQueue"
                    + "|Console|Variables)(\\$.*)?"));
    assertThat(bare).extracting(JavaClass::getSimpleName).contains("BareM3", "Machine");
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage("..peripherals..")
                .or(resideInAPackage("..smartcard.."))
                .or(nameMatching(".*\\.(Chip|Sec2410\\w*|MemoryMap|Interrupts|BootRom)")))
        .check(bare);
  }

  @Test
  void theCommandRunsChipsThroughThePublicApiAlone() {
    noClasses()
        .that()
        .resideInAPackage("dev.sec2410.cli..")
        .and()
        .doNotHaveSimpleName("DescriptionCommand")
        .should()
        .dependOnClassesThat(
            resideInAPackage(INTERNAL)
                .and(
                    DescribedPredicate.not(
                        nameMatching(
                            ".*\\.(OutputFiles|InputFiles|Texts|Durations|Numbers|Parts|SdCards|Listing)"))))
        .check(ALL);
  }

  @Test
  void scenariosRunChipsThroughThePublicApiAlone() {
    String textAndTables =
        ".*\\.(soc\\.(text|fault)\\..*|core\\.fault\\.\\w*(Type|Parameter).*|Parts|SdCards|Parameter|Workers.*"
            + "|InputFiles|OutputFiles|TextOutput|Hex|Words|Ticks|SimilarNames|MemoryMap)";
    noClasses()
        .that()
        .resideInAPackage("dev.sec2410.scenario..")
        .should()
        .dependOnClassesThat(
            resideInAPackage(INTERNAL).and(DescribedPredicate.not(nameMatching(textAndTables))))
        .check(ALL);
  }

  @Test
  void blocksMeetOnlyThroughSignalsAndLinksAndKnowNothingOfTheCore() {
    slices()
        .matching("dev.sec2410.internal.peripherals.(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            nameMatching(".*\\.peripherals\\.((usblink|sdlink|fmi|transport)\\..*|aes\\.FmduPort)"))
        .check(ALL);
    noClasses()
        .that()
        .resideInAPackage("..peripherals..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..core.cpu..", "..core.system..")
        .check(ALL);
  }

  @Test
  void theControllerAndTheCardsMeetOnlyAtTheContacts() {
    noClasses()
        .that()
        .resideInAPackage("..smartcard.controller..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..smartcard.card..", "..smartcard.application..", "..transcript..")
        .check(ALL);
    classes()
        .that()
        .resideInAPackage("..smartcard.controller..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage("..smartcard.controller..", "..internal.soc..")
        .check(ALL);
  }

  @Test
  void oneClassNamesTheOptionalJavaCardSimulator() {
    noClasses()
        .that()
        .doNotHaveSimpleName("JavaCardApplet")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("javacard..", "com.licel..")
        .check(ALL);
  }

  @ParameterizedTest
  @CsvSource({
    "..core.unicorn.., unicorn..",
    "..core.unicorn.., com.github.unidbg..",
    "..core.jvm.., org.objectweb.asm.."
  })
  void anEngineKeepsItsLibraryToItselfAndOneClassNamesIt(String engine, String library) {
    noClasses()
        .that()
        .resideOutsideOfPackage(engine)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(ALL);
    classes()
        .that()
        .resideInAPackage(engine)
        .should()
        .onlyHaveDependentClassesThat(
            resideInAPackage(engine).or(nameMatching(".*\\.internal\\.soc\\.Engines(\\$.*)?")))
        .check(ALL);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    codeUnits()
        .that()
        .arePublic()
        .and()
        .areDeclaredInClassesThat()
        .resideInAnyPackage("dev.sec2410", "dev.sec2410.hardware", "dev.sec2410.scenario")
        .and()
        .areDeclaredInClassesThat()
        .arePublic()
        .should()
        .notHaveRawReturnType(resideInAPackage(INTERNAL))
        .andShould()
        .notHaveRawParameterTypes(
            DescribedPredicate.anyElementThat(resideInAPackage(INTERNAL)).forSubtype())
        .check(ALL);
  }

  @Test
  void theModelHasNoWallClockUnseededRandomThreadOrMutableStatic() {
    noClasses()
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(Math.class, "random")
        .orShould()
        .callConstructor(Random.class)
        .orShould()
        .callConstructor(SplittableRandom.class)
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(".*(ThreadLocalRandom|SecureRandom|Executors|ForkJoinPool)")
        .check(LIBRARY);
    noClasses()
        .that()
        .doNotHaveSimpleName("WallClock")
        .should()
        .callMethod(System.class, "nanoTime")
        .check(LIBRARY);
    noClasses()
        .that()
        .doNotHaveSimpleName("LiveInput")
        .and()
        .doNotHaveSimpleName("Workers")
        .should()
        .callMethod(Thread.class, "start")
        .check(LIBRARY);
    fields().that().areStatic().should().beFinal().check(LIBRARY);
  }

  @Test
  void theLibraryNeverPrintsExitsOrRunsAProgram() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(LIBRARY);
    NO_CLASSES_SHOULD_USE_JAVA_UTIL_LOGGING.check(LIBRARY);
    noClasses()
        .should()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Process.class, ProcessBuilder.class)
        .orShould()
        .callMethodWhere(
            target(owner(type(Runtime.class))).and(target(nameMatching("exec|exit|halt"))))
        .check(LIBRARY);
  }

  /** Each of these has a twin that is told its locale or its charset. */
  @Test
  void nothingDependsOnTheHostsLocaleOrCharset() {
    String told = "(?!.*(Locale|Charset))";
    List<String> calls =
        List.of(
            "String\\.(format|formatted|toLowerCase|toUpperCase|getBytes)\\(.*",
            "String\\.<init>\\(\\[B.*",
            "Print(Stream|Writer)\\.(printf|format)\\(.*",
            "Print(Stream|Writer)\\.<init>\\((?!java.io.Writer).*",
            "(InputStreamReader|OutputStreamWriter|FileReader|FileWriter)\\.<init>.*",
            "ByteArrayOutputStream\\.toString.*",
            "(Scanner|Formatter|\\w+Format|Collator|DateTimeFormatter)\\..*");
    noClasses()
        .should()
        .accessTargetWhere(
            JavaAccess.Predicates.target(
                fullNameMatching(
                    told + "java\\.[a-z.]+(?!HexFormat)(" + String.join("|", calls) + ")")))
        .check(ALL);
  }

  @Test
  void everyPackageCarriesNullness() {
    assertThat(ALL)
        .allSatisfy(
            type ->
                assertThat(type.getPackage().isAnnotatedWith(NullMarked.class))
                    .as(type.getName())
                    .isTrue());
  }

  @Test
  void systemTestsUseThePublicApiAndTheCommandAlone() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage(INTERNAL)
        .check(new ClassFileImporter().importPackagesOf(ArchitectureTest.class));
  }
}
