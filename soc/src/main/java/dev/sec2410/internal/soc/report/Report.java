package dev.sec2410.internal.soc.report;

/** What a file can show: one page, or a set of them. It is immutable, and holds no chip. */
public sealed interface Report permits Page, PageSet {
  /** The same with the caller's verdict, in place of its own. */
  Report judged(Verdict verdict);

  /** The whole file. */
  byte[] toHtml();
}
