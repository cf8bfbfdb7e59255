package dev.perfplay.trace.internal.text;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Gives each thread, lock or location one word that nothing else of its sort has. */
final class Names {
  /** Several names and sites share a line, whose limit counts bytes. */
  private static final int LONGEST = 2000;

  private final Map<Key, String> words = new HashMap<>();
  private final Set<String> taken = new HashSet<>(Set.of(Syntax.NO_THREAD));
  private final String sort;

  private record Key(long id, long slot) {}

  /** Those without a name are called {@code sort}. */
  Names(String sort) {
    this.sort = sort;
  }

  /** The first to ask for a name gets it as it is, and later ones get it with their number. */
  String of(long id, long slot, String name) {
    return words.computeIfAbsent(
        new Key(id, slot),
        key -> {
          String number = "#" + Long.toUnsignedString(id) + (slot == 0 ? "" : "." + slot);
          String word = name.isEmpty() ? sort + number : plain(name);
          if (word.startsWith("waited=")) {
            word = "_" + word;
          }
          while (!taken.add(word)) {
            word += number;
          }
          return word;
        });
  }

  /** The name as one word, without spaces and control characters. */
  static String plain(String name) {
    String kept =
        name.length() > LONGEST ? name.substring(0, LONGEST) + "..." + name.hashCode() : name;
    StringBuilder word = new StringBuilder(kept.length());
    Normalizer.normalize(kept, Normalizer.Form.NFC)
        .codePoints()
        .forEach(c -> word.appendCodePoint(isPlain(c) ? c : '_'));
    return word.isEmpty() ? "_" : word.toString();
  }

  private static boolean isPlain(int c) {
    int type = Character.getType(c);
    return !Lines.separates(c)
        && type != Character.CONTROL
        && type != Character.FORMAT
        && type != Character.SURROGATE;
  }
}
