package dev.sec2410.internal.soc.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** The report of one run or one campaign. */
public final class Page implements Report {
  static final int LONGEST_TITLE = 300;

  /** What a page is of. */
  enum Subject {
    RUN,
    CAMPAIGN,
    SET
  }

  final Subject subject;
  final String title;
  final Verdict verdict;

  /** Such as its length, in a few words. */
  final String facts;

  /** The most detailed first. */
  final List<Body> bodies;

  /** The bytes of its verdict in the file. */
  final int verdictSize;

  /** What the chip or the campaign itself has to say, whatever the verdict. */
  private final String account;

  Page(Subject subject, String title, Verdict verdict, String facts, List<Body> bodies) {
    this(
        subject,
        Printable.cut(title, LONGEST_TITLE),
        verdict,
        facts,
        bodies,
        verdict.explanation());
  }

  private Page(
      Subject subject,
      String title,
      Verdict verdict,
      String facts,
      List<Body> bodies,
      String account) {
    this.subject = subject;
    this.title = title;
    this.verdict = verdict;
    this.facts = facts;
    this.bodies = bodies;
    this.account = account;
    Html html = new Html();
    writeVerdict(html);
    verdictSize = html.toString().getBytes(UTF_8).length;
  }

  @Override
  public Page judged(Verdict judgement) {
    return new Page(subject, title, judgement, facts, bodies, account);
  }

  /** Without the bodies that are larger. */
  Page within(long bytes) {
    if (bodySize() <= bytes) {
      return this;
    }
    List<Body> fitting = bodies.stream().filter(body -> body.size <= bytes).toList();
    return new Page(subject, title, verdict, facts, fitting, account);
  }

  int bodySize() {
    return bodies.isEmpty() ? 0 : bodies.get(0).size;
  }

  void write(Html html) {
    writeVerdict(html);
    if (bodies.isEmpty()) {
      html.add(
          "p",
          "All else of this page is left out, to keep the file small. A report of it alone has it.",
          "class",
          "notice");
    } else {
      html.markup(bodies.get(0).html());
    }
  }

  private void writeVerdict(Html html) {
    Document.openVerdict(html, title, verdict, facts);
    if (!account.lines().map(String::strip).allMatch(verdict.explanation()::contains)) {
      html.add("pre", account, "class", "account");
    }
    html.close();
  }

  @Override
  public byte[] toHtml() {
    Html html = new Html().open("article", "class", "page home");
    write(html);
    return Document.of(title, verdict, html.close());
  }
}
