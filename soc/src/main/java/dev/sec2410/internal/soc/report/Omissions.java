package dev.sec2410.internal.soc.report;

import java.util.List;

/** Says what a page has left out. */
final class Omissions {
  private Omissions() {}

  /** A page's body, after the list of what it lacks, which opens with a click. */
  static String around(Html body, List<String> omissions, String remark) {
    Html html = new Html();
    if (!omissions.isEmpty()) {
      html.open("details", "class", "notice omissions");
      html.add("summary", "This page leaves some things out").open("ul");
      omissions.forEach(omission -> html.add("li", omission));
      html.close();
      if (!remark.isEmpty()) {
        html.add("p", remark);
      }
      html.close();
    }
    return html.markup(body.toString()).toString();
  }
}
