package dev.sec2410.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * Results as the JUnit XML that CI services read: a suite for each folder, and a case for each
 * scenario. It keeps to what the schema of Jenkins's xUnit plugin allows, which is the strictest.
 */
final class JUnitXml {
  private final XMLStreamWriter xml;

  private JUnitXml(XMLStreamWriter xml) {
    this.xml = xml;
  }

  /** Writes the document in UTF-8. Its times are chip time. */
  static void write(List<ScenarioResult> results, OutputStream file) {
    try (Writer text = new BufferedWriter(new OutputStreamWriter(file, UTF_8))) {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      new JUnitXml(xml).writeDocument(results);
      xml.close();
      text.write('\n');
    } catch (XMLStreamException | IOException error) {
      throw new IllegalStateException(error);
    }
  }

  private void writeDocument(List<ScenarioResult> results) throws XMLStreamException {
    Map<String, List<ScenarioResult>> suites = new LinkedHashMap<>();
    for (ScenarioResult result : results) {
      suites
          .computeIfAbsent(suiteOf(result.scenario().file()), name -> new ArrayList<>())
          .add(result);
    }
    xml.writeStartDocument("UTF-8", "1.0");
    startSuite(0, "testsuites", "sec2410", results);
    for (Map.Entry<String, List<ScenarioResult>> suite : suites.entrySet()) {
      startSuite(1, "testsuite", suite.getKey(), suite.getValue());
      attribute("skipped", "0");
      for (ScenarioResult result : suite.getValue()) {
        writeCase(suite.getKey(), result);
      }
      end(1);
    }
    end(0);
  }

  /** Reporters split a class name at its dots, into packages. */
  private static String suiteOf(Path file) {
    List<String> folders = new ArrayList<>();
    Optional.ofNullable(file.normalize().getParent())
        .ifPresent(parent -> parent.forEach(name -> folders.add(name.toString())));
    folders.removeIf(".."::equals);
    return folders.isEmpty() ? "scenarios" : String.join(".", folders);
  }

  private void startSuite(int depth, String element, String name, List<ScenarioResult> results)
      throws XMLStreamException {
    start(depth, element);
    attribute("name", name);
    attribute("tests", Integer.toString(results.size()));
    attribute("failures", Long.toString(results.stream().filter(it -> !it.passed()).count()));
    attribute("errors", "0");
    attribute(
        "time",
        seconds(results.stream().map(ScenarioResult::time).reduce(Duration.ZERO, Duration::plus)));
  }

  private void writeCase(String suite, ScenarioResult result) throws XMLStreamException {
    start(2, "testcase");
    attribute("name", result.scenario().name());
    // With the file's name, since GitLab drops a case whose two names are another's.
    attribute("classname", suite + "." + Scenario.stem(result.scenario().file()).replace('.', '_'));
    attribute("time", seconds(result.time()));
    Optional<Failure> failure = result.failure();
    if (failure.isPresent()) {
      start(3, "failure");
      attribute("message", String.valueOf(failure.get().getMessage()));
      attribute("type", failure.get().kind().name().toLowerCase(Locale.ROOT));
      endWithText(result.report());
    }
    if (!result.console().isEmpty()) {
      start(3, "system-out");
      endWithText(result.console());
    }
    end(2);
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toSeconds())
        .add(BigDecimal.valueOf(time.toNanosPart(), 9))
        .setScale(3, RoundingMode.HALF_UP)
        .toPlainString();
  }

  private void start(int depth, String element) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(element);
  }

  private void attribute(String name, String value) throws XMLStreamException {
    xml.writeAttribute(name, Printable.of(value));
  }

  /** Jenkins and GitLab would publish the host's file that follows {@code [[ATTACHMENT|}. */
  private void endWithText(String text) throws XMLStreamException {
    xml.writeCharacters(text.replace("[[ATTACHMENT|", "[[ATTACHMENT\\x7C"));
    xml.writeEndElement();
  }

  private void end(int depth) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeEndElement();
  }
}
