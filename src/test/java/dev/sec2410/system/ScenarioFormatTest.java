package dev.sec2410.system;

import static dev.sec2410.system.ScenarioFolder.text;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import dev.sec2410.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a scenario file may hold, to the command and to an independent validator of its schema. */
class ScenarioFormatTest {
  private static final String JSON = Command.sec2410("schema").expect(0).out();
  private static final JsonSchemaFactory VALIDATORS =
      JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7);
  private static final JsonSchema SCHEMA = VALIDATORS.getSchema(JSON);

  private final ScenarioFolder folder;

  ScenarioFormatTest(@TempDir Path root) {
    folder = new ScenarioFolder(root);
  }

  @Test
  void theSchemaIsOneAndTakesTheStoredScenarios() {
    // The validator has this in its jar.
    JsonSchema draft7 = VALIDATORS.getSchema(SchemaLocation.of("classpath:draft-07/schema"));
    assertThat(draft7.validate(JSON, InputFormat.JSON)).isEmpty();
    assertThat(StoredScenarios.ALL)
        .allSatisfy(it -> assertThat(SCHEMA.validate(it, InputFormat.YAML)).isEmpty());
  }

  @Test
  void theManualAndTheStoredScenariosHaveEveryKey() throws IOException {
    JsonNode schema = new ObjectMapper().readTree(JSON);
    Set<String> keys = new TreeSet<>();
    schema.get("properties").fieldNames().forEachRemaining(keys::add);
    for (String part : new String[] {"/definitions/step", "/definitions/expectation"}) {
      schema
          .at(part)
          .findValues("properties")
          .forEach(it -> it.fieldNames().forEachRemaining(keys::add));
    }
    String page = Files.readString(Checkout.ROOT.resolve("docs/scenarios.md"));

    assertThat(keys).contains("firmware", "send", "within", "since");
    for (String key : keys) {
      assertThat(page).containsPattern("[` ]" + key + "[`:]");
      assertThat(String.join("", StoredScenarios.ALL)).containsPattern("\\b" + key + "[:\n]");
    }
  }

  @Test
  void theSchemaHasEveryFaultOfTheCatalogue() throws IOException {
    JsonNode schema = new ObjectMapper().readTree(JSON).at("/definitions/fault");

    assertThat(schema.findValuesAsText("const"))
        .contains("chip.reset")
        .isEqualTo(
            Pattern.compile("(?m)^\\w+\\.[\\w-]+$")
                .matcher(Command.sec2410("faults").out())
                .results()
                .map(it -> it.group())
                .toList());
  }

  /** The second column is the text at which the complaint must point. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expct: {exit: 0} | expct | did you mean expect?
          expect: {consol: a} | consol | did you mean console?
          expect: {console: a, withn: 1ms} | withn | did you mean within?
          {expect: {console: a}, within: 1ms} | within | put it inside
          console: a | console | there is expect, send
          expect: {console: a, exit: 0} | exit | a step of its own
          expect: {within: 1ms} | {within | needs one of console
          expect: {resets: 0, within: 1ms} | within | which takes cause
          expect: {console: ''} | '' | a value is missing
          expect: {exit: zero} | zero | not a number, 'any' or 'non-zero'
          expect: {crash: false} | false | leave this step out
          expect: {reset: wd_reset} | wd_ | did you mean WD_RESET?
          expect: {cycles: 500} | 500 | such as 'max: ...'
          expect: {pin: {GPIO1: hihg}} | hihg | did you mean high?
          expect: {pin: {}} | {}} | it is empty
          wait: 50 | 50 | not a time such as 250ms
          wait | wait | needs a value
          rest | rest | did you mean reset?
          reset: false | false | takes no value
          write: {buffer: 01 02} | 01 | { bytes: 01 02 }
          insert-card: {atr: 3B 00, dely: 1ms} | dely | did you mean delay?
          inject: chip.rest | chip | did you mean chip.reset?
          inject: {fault: chip.rest} | chip | did you mean chip.reset?
          inject: {fault: chip.reset, cycel: 5} | cycel | did you mean cycle?
          inject: {fault: chip.reset, at: soon} | soon | not a time
          inject: {fault: gpio.stuck, level: low} | {fault | it needs 'pin'
          inject: {at: 1ms} | {at | 'fault' is missing
          """)
  void bothRefuseAMalformedStep(String step, String culprit, String cause) {
    String scenario = text("firmware: checksum.elf", step);

    assertThat(refusal(scenario)).contains(":2:" + (4 + step.indexOf(culprit)) + ": ", cause);
    assertThat(SCHEMA.validate(scenario, InputFormat.YAML)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          run-until: mian | mian | main
          run-until: buffer | buffer | is data, not code
          {call: crc32, args: [bufer]} | bufer | buffer
          {call: crc23} | crc23 | crc32
          {call: crc32, returns: 0x100000000} | 0x1 | does not fit in 32 bits
          pin: {GPI13: low} | GPI13 | GPIO13
          expect: {pin: {GPI13: low}} | GPI13 | GPIO13
          expect: {memory: {tiks: 1}} | tiks | ticks
          expect: {memory: {buffer: 1}} | buffer | has 256 bytes
          expect: {memory: {0x70000000: 1}} | 0x7 | 0x70000000
          expect: {memory: {ticks: {min: 2, max: 1}}} | 2, | 'min' is above 'max'
          expect: {memory: {ticks: {mask: 1}}} | {mask | give either 'equals'
          expect: {memory: {$r13: 1}} | $r13 | did you mean $r1
          write: {UART.LCR: 256} | 256 | does not fit in 8 bits
          write: {ticks: {text: hello}} | ticks | holds 4 bytes, not 5
          expect: {cycles: {max: 1}, since: later} ; mark: later | later | no earlier mark 'later'
          expect: {console-pattern: 'a('} | 'a( | no regular expression
          expect: {apdu: 00 * 00 *} | 00 | only one *
          expect: {apdu: 00 *, status: 90} | 90 | two bytes
          send-bytes: 0G | 0G | not hexadecimal
          send-file: gone.bin | gone | there is no such file
          put-back-card | put | card
          insert-card: {atr: 3B 00, apdus: [{command: 00 *, response: 9}]} | 9} | odd number
          inject: core.skip reaches=mian | core | main
          """)
  void aNameOrValueIsCheckedBeforeAnythingRuns(String step, String culprit, String cause) {
    assertThat(refusal(text("firmware: checksum.elf", "expect: {exit: 0} ; " + step)))
        .contains(":3:" + (4 + step.indexOf(culprit)) + ": ", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          firmwar: echo.elf | firmwar | did you mean firmware?
          firmware: [echo.elf, gone.elf] | gone | no such file
          firmware: [echo.elf, crash.elf] | { | overlap
          card: t2 | t2 | the built-in cards are
          board: bare-m3, card: t0 | t0 | bare-m3
          set: {pll.lock-ms: 1} | pll | did you mean pll.lock-us?
          set: {spi.mhz: 45} | 45 | 30 or 60
          strict: yes | yes | neither true nor false
          limit: 1s, limit: 2s | limit: 2s | given twice
          """)
  void aMistakeInTheSetUpHasItsPlace(String setUp, String culprit, String cause) {
    String scenario = text(setUp, "reset");

    assertThat(refusal(scenario)).contains(":1:" + (1 + scenario.indexOf(culprit)) + ": ", cause);
  }

  @Test
  void aScenarioWithoutStepsIsRefused() {
    assertThat(refusal("firmware: echo.elf\n")).contains("'steps' is missing");
    assertThat(refusal("firmware: echo.elf\nsteps: []\n")).contains(":2:8: there are no steps");
  }

  @Test
  void anInlineCardMayUseAnAnchorFromOutsideItAndAFileFromWindowsIsRead() throws IOException {
    String scenario =
        """
        name: Prüfung
        firmware: smartcard.elf
        card: { atr: 3B 00, apdus: &apdus [{ command: 00 *, response: 90 00 }] }
        steps:
          - insert-card: { atr: 3B 01 55, apdus: *apdus }
          - expect: { console: ATR 3B 01 55 }
          - expect: { exit: 0 }
        """;
    Path file = folder.write("s.yaml", scenario);
    Files.writeString(file, scenario.replace("\n", "\r\n"), UTF_16);

    assertThat(Scenario.read(file).run().report()).startsWith("PASS").contains("Prüfung");
  }

  private String refusal(String scenario) {
    return Command.sec2410("test", folder.write("s.yaml", scenario)).refusal();
  }
}
