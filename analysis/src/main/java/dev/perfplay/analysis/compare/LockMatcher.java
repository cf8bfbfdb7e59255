package dev.perfplay.analysis.compare;

import dev.perfplay.analysis.compare.Snapshot.Lock;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds each lock of one report in the other. Methods decide; lines, which any edit moves, only
 * tell apart the locks of the same methods.
 */
final class LockMatcher {
  /** The numbers of lambdas and anonymous classes, and the offsets in a stripped binary. */
  private static final Pattern UNSTABLE = Pattern.compile("\\$\\d+|\\+0x\\p{XDigit}+");

  /** {@code position} counts the locks that are taken in the same methods, on earlier lines. */
  private record Key(
      Lock lock, Set<String> methods, Set<String> owners, int line, long position, long siblings) {}

  private record Candidate(Key before, Key after, double score) {}

  private LockMatcher() {}

  static List<Change> match(List<Lock> before, List<Lock> after) {
    List<Candidate> candidates = new ArrayList<>();
    List<Key> later = keys(after);
    for (Key a : keys(before)) {
      for (Key b : later) {
        double score = score(a, b);
        if (score > 0) {
          candidates.add(new Candidate(a, b, score));
        }
      }
    }
    candidates.sort(Comparator.comparingDouble(Candidate::score).reversed());
    List<Lock> went = new ArrayList<>(before);
    List<Lock> came = new ArrayList<>(after);
    List<Change> changes = new ArrayList<>();
    for (Candidate pair : candidates) {
      if (went.contains(pair.before().lock()) && came.remove(pair.after().lock())) {
        went.remove(pair.before().lock());
        changes.add(new Change(pair.before().lock(), pair.after().lock()));
      }
    }
    went.forEach(lock -> changes.add(new Change(lock, null)));
    came.forEach(lock -> changes.add(new Change(null, lock)));
    return changes;
  }

  private static double score(Key a, Key b) {
    double methods = overlap(a.methods(), b.methods());
    boolean sameName = a.lock().name().equals(b.lock().name());
    boolean sameKind = a.lock().kind() == b.lock().kind();
    boolean renamed = sameName && sameKind && overlap(a.owners(), b.owners()) > 0;
    if (methods == 0 && !renamed) {
      return 0;
    }
    boolean samePosition = a.siblings() == b.siblings() && a.position() == b.position();
    return (methods > 0 ? 16 + 16 * methods : 0)
        + (sameName ? 8 : 0)
        + (samePosition ? 4 : 0)
        + (sameKind ? 2 : 0)
        + 1.0 / (1 + Math.abs(a.line() - b.line()));
  }

  private static List<Key> keys(List<Lock> locks) {
    List<Key> keys = new ArrayList<>();
    for (List<Lock> siblings :
        locks.stream()
            .collect(Collectors.groupingBy(lock -> names(lock, LockMatcher::method)))
            .values()) {
      for (Lock lock : siblings) {
        keys.add(
            new Key(
                lock,
                names(lock, LockMatcher::method),
                names(lock, LockMatcher::owner),
                firstLine(lock),
                siblings.stream().filter(other -> firstLine(other) < firstLine(lock)).count(),
                siblings.size()));
      }
    }
    return keys;
  }

  // A JDK lock is known by its caller: two uses of Hashtable are two locks.
  private static Set<String> names(Lock lock, Function<Site, String> name) {
    return lock.sites().stream().map(LockMatcher::caller).map(name).collect(Collectors.toSet());
  }

  private static int firstLine(Lock lock) {
    return lock.sites().stream().mapToInt(site -> caller(site).line()).min().orElse(0);
  }

  private static Site caller(Site site) {
    Site via = site.via();
    return via == null ? site : via;
  }

  private static String method(Site site) {
    return UNSTABLE.matcher(site.method()).replaceAll("");
  }

  /** The class, or for native code the file. */
  private static String owner(Site site) {
    String method = method(site);
    int hash = method.indexOf('#');
    if (hash >= 0) {
      return method.substring(0, hash);
    }
    return site.file().isEmpty() ? method : site.file();
  }

  private static double overlap(Set<String> a, Set<String> b) {
    long common = a.stream().filter(b::contains).count();
    return common == 0 ? 0 : (double) common / (a.size() + b.size() - common);
  }
}
