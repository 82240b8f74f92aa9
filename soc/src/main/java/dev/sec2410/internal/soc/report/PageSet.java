package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pages behind a summary. They share one budget, which goes to failures first. */
public final class PageSet implements Report {
  private static final int BYTES_FOR_BODIES = 12 << 20;

  /** A verdict stands on its page, and at most once more in the summary. */
  private static final int BYTES_FOR_VERDICTS = 1 << 20;

  private static final int MOST_EXPLAINED = 20;

  private final String title;
  private final List<Page> pages;

  /** Of all parts, also those for which there was no room. */
  private final Map<Verdict.Kind, Long> counts;

  private final @Nullable Verdict judgement;

  private PageSet(
      String title, List<Page> pages, Map<Verdict.Kind, Long> counts, @Nullable Verdict judgement) {
    this.title = title;
    this.pages = pages;
    this.counts = counts;
    this.judgement = judgement;
  }

  /** A set among the parts gives its pages, and one more if it has been judged as a whole. */
  public static PageSet of(String title, List<Report> parts) {
    List<Page> all = new ArrayList<>();
    Map<Verdict.Kind, Long> counts = new EnumMap<>(Verdict.Kind.class);
    Consumer<Page> add =
        page -> {
          all.add(page);
          counts.merge(page.verdict.kind(), 1L, Long::sum);
        };
    for (Report part : parts) {
      if (part instanceof PageSet set) {
        if (set.judgement != null) {
          add.accept(
              new Page(
                  Page.Subject.SET, set.title, set.judgement, "", Body.levels(thinning -> "")));
        }
        all.addAll(set.pages);
        set.counts.forEach((kind, count) -> counts.merge(kind, count, Long::sum));
      } else if (part instanceof Page page) {
        add.accept(page);
      }
    }
    all.sort(Comparator.comparing(page -> !page.verdict.kind().isFailure()));
    return new PageSet(Printable.cut(title, Page.LONGEST_TITLE), fit(listed(all)), counts, null);
  }

  private static List<Page> listed(List<Page> all) {
    long bytes = 0;
    for (int i = 0; i < all.size(); i++) {
      bytes += all.get(i).verdictSize;
      if (bytes > BYTES_FOR_VERDICTS) {
        return all.subList(0, i);
      }
    }
    return all;
  }

  private static List<Page> fit(List<Page> all) {
    Map<Boolean, List<Page>> byFailure =
        all.stream().collect(Collectors.partitioningBy(page -> page.verdict.kind().isFailure()));
    List<Page> failures = share(byFailure.getOrDefault(true, List.of()), BYTES_FOR_BODIES);
    List<Page> others =
        share(byFailure.getOrDefault(false, List.of()), BYTES_FOR_BODIES - size(failures));
    return Stream.concat(failures.stream(), others.stream()).toList();
  }

  /** Gives as many as it can their least detail, and then the first ones their most. */
  private static List<Page> share(List<Page> all, long budget) {
    long left = budget;
    int[] reserved = new int[all.size()];
    for (int i = 0; i < reserved.length; i++) {
      int least = all.get(i).bodies.stream().mapToInt(body -> body.size).min().orElse(0);
      reserved[i] = least <= left - budget / 2 ? least : 0;
      left -= reserved[i];
    }
    List<Page> fitted = new ArrayList<>();
    for (int i = 0; i < reserved.length; i++) {
      Page page = all.get(i).within(left + reserved[i]);
      left += reserved[i] - page.bodySize();
      fitted.add(page);
    }
    return fitted;
  }

  private static long size(List<Page> pages) {
    return pages.stream().mapToLong(Page::bodySize).sum();
  }

  @Override
  public PageSet judged(Verdict verdict) {
    return new PageSet(title, pages, counts, verdict);
  }

  private long parts() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  private Verdict verdict() {
    if (judgement != null) {
      return judgement;
    } else if (counts.keySet().stream().anyMatch(Verdict.Kind::isFailure)) {
      return new Verdict(Verdict.Kind.FAILED, "");
    }
    boolean unfinished = counts.containsKey(Verdict.Kind.UNFINISHED);
    return new Verdict(unfinished ? Verdict.Kind.UNFINISHED : Verdict.Kind.PASSED, "");
  }

  @Override
  public byte[] toHtml() {
    if (judgement == null && parts() == 1) {
      return pages.get(0).toHtml();
    }
    Html html = new Html().open("article", "class", "page home");
    int first = opensWithCampaign() ? 1 : 0;
    if (first == 1) {
      pages.get(0).write(html);
    } else {
      Document.openVerdict(html, title, verdict(), tally());
      html.close();
    }
    writeOmissions(html);
    writeList(html, first);
    html.close();
    for (int i = first; i < pages.size(); i++) {
      html.text("\n").open("article", "class", "page", "id", id(i)).open("nav", "class", "pages");
      html.add("a", first == 1 ? "Campaign" : "Summary", "href", "#").text(" ");
      html.add("span", Words.count(i + 1 - first) + " of " + Words.count(pages.size() - first));
      if (i > first) {
        html.text(" ").add("a", "Previous", "href", "#" + id(i - 1));
      }
      if (i + 1 < pages.size()) {
        html.text(" ").add("a", "Next", "href", "#" + id(i + 1));
      }
      pages.get(i).write(html.close());
      html.close();
    }
    return Document.of(title, verdict(), html);
  }

  /** A failed campaign is the best summary of the replays that follow it. */
  private boolean opensWithCampaign() {
    return judgement == null
        && !pages.isEmpty()
        && pages.get(0).subject == Page.Subject.CAMPAIGN
        && pages.get(0).verdict.kind().isFailure()
        && pages.stream().skip(1).allMatch(page -> page.subject == Page.Subject.RUN);
  }

  private String tally() {
    return counts.isEmpty()
        ? "Nothing was run"
        : counts.entrySet().stream()
            .map(count -> Words.count(count.getValue()) + " " + count.getKey().verb)
            .collect(Collectors.joining(", "));
  }

  private void writeList(Html html, int first) {
    html.open("ol", "class", "parts");
    for (int i = first; i < pages.size(); i++) {
      Page page = pages.get(i);
      Verdict.Kind kind = page.verdict.kind();
      html.open("li", "class", kind.style()).open("a", "href", "#" + id(i));
      html.add("b", kind.label, "class", "badge").text(" ").add("span", page.title).text(" ");
      html.add("small", page.facts).close();
      if (kind.isFailure() && i < MOST_EXPLAINED && !page.verdict.explanation().isEmpty()) {
        html.add("pre", page.verdict.explanation(), "class", "why");
      }
      html.close();
    }
    html.close();
  }

  private void writeOmissions(Html html) {
    long unlisted = parts() - pages.size();
    long bare = pages.stream().filter(page -> page.bodies.isEmpty()).count();
    long thinned =
        pages.stream()
            .filter(page -> page.bodySize() > 0 && page.bodies.get(0).thinning > 1)
            .count();
    List<String> cuts = new ArrayList<>();
    if (thinned > 0) {
      cuts.add("some detail of " + Words.amount(thinned, "page"));
    }
    if (bare > 0) {
      cuts.add("all but the outcome of " + Words.amount(bare, "page"));
    }
    if (unlisted > 0) {
      cuts.add("the last " + Words.amount(unlisted, "page") + " altogether");
    }
    if (!cuts.isEmpty()) {
      String text = "Left out, to keep the file small: " + String.join("; ", cuts) + ".";
      html.add("p", text + " Failures had the first claim.", "class", "notice");
    }
  }

  private static String id(int index) {
    return "page-" + (index + 1);
  }
}
