package dev.sec2410.bench;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** The wall clock, and medians. */
final class Times {
  private Times() {}

  static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  static double seconds(Runnable action) {
    long start = System.nanoTime();
    action.run();
    return secondsSince(start);
  }

  static double median(int count, DoubleSupplier measurement) {
    return median(DoubleStream.generate(measurement).limit(count));
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The median, after as many measurements again that are thrown away. */
  static double warmMedian(int count, DoubleSupplier measurement) {
    median(count, measurement);
    return median(count, measurement);
  }
}
