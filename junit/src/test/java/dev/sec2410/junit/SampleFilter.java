package dev.sec2410.junit;

import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.launcher.PostDiscoveryFilter;

/** Keeps an IDE from running the samples, many of which fail on purpose. {@link Kit} runs them. */
public final class SampleFilter implements PostDiscoveryFilter {
  @Override
  public FilterResult apply(TestDescriptor test) {
    return FilterResult.includedIf(
        test.getUniqueId().getSegments().stream()
            .noneMatch(step -> step.getType().equals("class") && step.getValue().contains("$")));
  }
}
