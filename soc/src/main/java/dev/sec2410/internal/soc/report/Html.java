package dev.sec2410.internal.soc.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Writes HTML. Only names of tags and attributes go in as they are; all else stays text. */
final class Html {
  private final StringBuilder out = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  /** Opens an element. Its attributes are names and values in turn. */
  Html open(String tag, Object... attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      out.append(' ').append(attributes[i]).append("=\"");
      out.append(escape(attributes[i + 1].toString()).replace("\"", "&quot;")).append('"');
    }
    out.append('>');
    open.push(tag);
    return this;
  }

  Html close() {
    out.append("</").append(open.pop()).append('>');
    return this;
  }

  Html text(String text) {
    out.append(escape(text));
    return this;
  }

  /** An element that holds only a text. */
  Html add(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close();
  }

  /** Opens a titled section of a page. */
  Html section(String kind, String title) {
    return text("\n").open("section", "class", kind).add("h2", title);
  }

  /** Opens a table and its body, for two calls of {@link #close}. */
  Html table(String kind, List<String> headings) {
    open("table", "class", kind).open("thead").open("tr");
    headings.forEach(heading -> add("th", heading));
    return close().close().open("tbody");
  }

  /** Cells of a row that is open. */
  Html cells(List<String> texts) {
    texts.forEach(text -> add("td", text));
    return this;
  }

  /** The data from which the script draws something, and a word for where scripts are blocked. */
  Html picture(String name, Json json) {
    String excuse = "The " + name + " needs scripts. Save this file, and open it from your disk.";
    add("p", excuse, "class", "scriptless");
    return open("script", "type", "application/json").markup(json.text()).close();
  }

  /** Adds what another {@code Html} has written. */
  Html markup(String html) {
    out.append(html);
    return this;
  }

  private static String escape(String text) {
    return Printable.of(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
