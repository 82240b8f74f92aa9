package dev.sec2410.internal.soc.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The file around the pages, with its style and script, and a policy that allows nothing else. */
final class Document {
  private static final List<String> STYLES =
      List.of("page.css", "lists.css", "timeline.css", "campaign.css");

  /** Each after those that it imports. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "words.js",
          "tooltip.js",
          "lane.js",
          "view.js",
          "painter.js",
          "timeline.js",
          "lists.js",
          "flame.js",
          "map.js",
          "main.js");

  /** The modules become one, so no two may declare the same name. */
  private static final Pattern LINKAGE = Pattern.compile("(?m)^import [^;]*;\\R|^export ");

  private Document() {}

  static byte[] of(String title, Verdict verdict, Html pages) {
    String style = read(STYLES);
    String script = LINKAGE.matcher(read(SCRIPTS)).replaceAll("");
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; style-src "
            + hash(style)
            + "; script-src "
            + hash(script);
    Html html = new Html().markup("<!DOCTYPE html>\n").open("html", "lang", "en").open("head");
    html.markup("<meta charset=\"utf-8\">\n")
        .markup("<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy + "\">\n")
        .markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
        .add("title", verdict.kind().label + ": " + title);
    html.open("style").markup(style).close().close();
    html.open("body").open("main").markup(pages.toString()).close();
    html.open("script", "type", "module").markup(script).close();
    return html.close().close().text("\n").toString().getBytes(UTF_8);
  }

  /** Opens a page's header, which reads as well without style or script. */
  static void openVerdict(Html html, String title, Verdict verdict, String facts) {
    html.open("header", "class", "verdict " + verdict.kind().style()).open("h1");
    html.add("b", verdict.kind().label, "class", "badge").text(" ").add("span", title).close();
    html.add("p", facts, "class", "facts");
    if (!verdict.explanation().isEmpty()) {
      html.add("pre", verdict.explanation(), "class", "why");
    }
  }

  private static String read(List<String> names) {
    return names.stream().map(Document::read).collect(Collectors.joining());
  }

  /** A browser hashes the text with its line ends made newlines. */
  private static String read(String name) {
    try (InputStream in = Objects.requireNonNull(Document.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException error) {
      throw new UncheckedIOException("cannot read the report's " + name, error);
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
