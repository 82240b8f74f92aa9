package dev.sec2410.internal.core.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * The host's answers since a state was first saved or restored, so that running a stretch again
 * does not touch the host. Like the files themselves, the answers are no part of a saved state:
 * only the run's place among them is.
 */
final class Journal implements Stateful {
  private static final int MAX_BYTES = 16 << 20;
  private static final int BYTES_PER_ENTRY = 256;

  private record Entry(long history, Answer answer) {
    int size() {
      return BYTES_PER_ENTRY + answer.size();
    }
  }

  private final Diagnostics diagnostics;
  private final NavigableMap<Long, Entry> entries = new TreeMap<>();
  private long size;
  private boolean recording;
  private long requests;
  // A digest of all requests so far, which tells apart runs that have diverged and meet again.
  private long history;

  // How often a run has left the recorded one, and the first request that has not been dropped.
  private long forks;
  private long oldest;

  Journal(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** The recorded answer if the run has made this request here before, or else the host's. */
  Answer answer(String request, byte[] data, Supplier<Answer> host) {
    history = digest(request, data);
    long index = requests++;
    Entry recorded = entries.get(index);
    if (recorded != null && recorded.history() == history) {
      return recorded.answer();
    }
    forgetFrom(index, recorded != null);
    Answer answer = host.get();
    if (recording) {
      add(index, new Entry(history, answer));
    }
    return answer;
  }

  /** Tells, later on, whether it still has all the answers from this point. */
  BooleanSupplier repeatability() {
    long forksThen = forks;
    long requestsThen = requests;
    return () -> forks == forksThen && oldest <= requestsThen;
  }

  void clear() {
    entries.clear();
    size = 0;
  }

  private void forgetFrom(long index, boolean diverged) {
    if (entries.ceilingKey(index) != null) {
      forks++;
      oldest = Math.min(oldest, index);
      diagnostics.report(
          Problems.NOT_REWOUND,
          (diverged
                  ? "the restored run makes other file calls than before"
                  : "the restored state is older than the journal of file calls")
              + ", so it uses the host's files as the earlier run left them.");
    }
    while (entries.ceilingKey(index) != null) {
      size -= entries.pollLastEntry().getValue().size();
    }
  }

  private void add(long index, Entry entry) {
    entries.put(index, entry);
    size += entry.size();
    while (size > MAX_BYTES) {
      oldest = entries.firstKey() + 1;
      size -= entries.pollFirstEntry().getValue().size();
    }
  }

  private long digest(String request, byte[] data) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update((history + "\0" + request + "\0").getBytes(UTF_8));
      return ByteBuffer.wrap(digest.digest(data)).getLong();
    } catch (NoSuchAlgorithmException error) {
      throw new IllegalStateException("every Java platform has SHA-256", error);
    }
  }

  @Override
  public void exchange(State state) {
    recording = true;
    requests = state.field("requests", requests);
    history = state.field("history", history);
  }
}
