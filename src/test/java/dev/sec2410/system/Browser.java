package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Headless Chromium, driven through ChromeDriver by the W3C WebDriver protocol. */
final class Browser {
  static final String ENTER = "\uE007";
  static final String ESCAPE = "\uE00C";
  static final String ARROW_UP = "\uE013";
  static final String ARROW_RIGHT = "\uE014";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--disable-dev-shm-usage",
          "--window-size=1360,1000");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String base;

  /** Starts one with a new profile in a folder. */
  Browser(Path folder) throws IOException {
    List<String> flags = new ArrayList<>(FLAGS);
    flags.add("--user-data-dir=" + folder.resolve("profile"));
    if (Files.getAttribute(folder, "unix:uid").equals(0)) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> capabilities =
        Map.of(
            "goog:chromeOptions", Map.of("binary", onPath("chromium"), "args", flags),
            "goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    driver =
        new ProcessBuilder(onPath("chromedriver"), "--port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      base = "http://127.0.0.1:" + port(driver.inputReader(UTF_8)) + "/session";
      JsonNode session = post("", Map.of("capabilities", Map.of("alwaysMatch", capabilities)));
      base += "/" + session.get("sessionId").asText();
    } catch (RuntimeException | AssertionError failure) {
      end();
      throw failure;
    }
  }

  private static String onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"))
        .toString();
  }

  private static String port(BufferedReader output) {
    return output
        .lines()
        .map(STARTED::matcher)
        .filter(Matcher::find)
        .findFirst()
        .orElseThrow(() -> new AssertionError("chromedriver did not start"))
        .group(1);
  }

  private JsonNode post(String path, Map<String, ?> body) {
    return send("POST", path, JSON.valueToTree(body).toString());
  }

  private JsonNode send(String method, String path, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(base + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    try {
      HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
      assertThat(response.statusCode()).as("%s %s: %s", path, body, response.body()).isEqualTo(200);
      return JSON.readTree(response.body()).get("value");
    } catch (IOException | InterruptedException failure) {
      throw new AssertionError("ChromeDriver did not answer " + path, failure);
    }
  }

  /** Opens a file, and forgets the requests up to then. */
  void open(Path file) {
    post("/url", Map.of("url", "about:blank"));
    log("performance");
    post("/url", Map.of("url", file.toUri().toString()));
  }

  /** The value of a JavaScript expression, in which {@code $} finds an element. */
  JsonNode evaluate(String expression) {
    String script = "const $ = (css) => document.querySelector(css); return " + expression;
    return post("/execute/sync", Map.of("script", script, "args", List.of()));
  }

  /** Sends a command of the DevTools protocol. */
  void devTools(String command, Map<String, ?> parameters) {
    post("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  /** Finds an element by a CSS selector, or by an XPath that begins with a slash. */
  private JsonNode find(String selector) {
    String kind = selector.startsWith("/") ? "xpath" : "css selector";
    return post("/element", Map.of("using", kind, "value", selector));
  }

  private String pathOf(String selector) {
    return "/element/" + find(selector).elements().next().asText();
  }

  /** The text that a reader sees, so none if the element is hidden. */
  String text(String selector) {
    return send("GET", pathOf(selector) + "/text", "").asText();
  }

  void click(String selector) {
    post(pathOf(selector) + "/click", Map.of());
  }

  void type(String selector, String keys) {
    post(pathOf(selector) + "/value", Map.of("text", keys));
  }

  /** Moves the pointer to some pixels from an element's middle. */
  void hover(String selector, int x, int y) {
    act("pointer", moveTo(selector, x, y));
  }

  /** Drags from an element's middle, sideways. */
  void drag(String selector, int x) {
    act(
        "pointer",
        moveTo(selector, 0, 0),
        Map.of("type", "pointerDown", "button", 0),
        moveTo(selector, x, 0),
        Map.of("type", "pointerUp", "button", 0));
  }

  /** Turns the wheel over an element's middle, and waits for the page to be drawn. */
  void turnWheel(String selector, int deltaY) {
    act(
        "wheel",
        Map.of(
            "type",
            "scroll",
            "origin",
            find(selector),
            "x",
            0,
            "y",
            0,
            "deltaX",
            0,
            "deltaY",
            deltaY));
    settle();
  }

  /** Waits until events that are on their way have been handled. */
  void settle() {
    evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  private Map<String, ?> moveTo(String selector, int x, int y) {
    return Map.of("type", "pointerMove", "origin", find(selector), "x", x, "y", y, "duration", 0);
  }

  private void act(String device, Object... actions) {
    Map<String, ?> source = Map.of("type", device, "id", device, "actions", List.of(actions));
    post("/actions", Map.of("actions", List.of(source)));
  }

  private List<String> log(String type) {
    return post("/se/log", Map.of("type", type)).findValuesAsText("message");
  }

  /** The errors and other messages of its console since the last call. */
  List<String> messages() {
    return log("browser");
  }

  /** The addresses that it has asked for since a file was opened. */
  List<String> requests() throws IOException {
    List<String> addresses = new ArrayList<>();
    for (String entry : log("performance")) {
      JsonNode event = JSON.readTree(entry).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")) {
        addresses.add(event.at("/params/request/url").asText());
      }
    }
    return addresses;
  }

  void quit() {
    try {
      send("DELETE", "", "");
    } finally {
      end();
    }
  }

  private void end() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly();
  }
}
