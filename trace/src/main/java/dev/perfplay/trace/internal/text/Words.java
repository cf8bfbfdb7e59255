package dev.perfplay.trace.internal.text;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;

/** Reads single words as numbers, values, sites and constants. */
final class Words {
  private static final int QUOTED_CHARS = 60;

  private Words() {}

  /** The constants by the words that stand for them. */
  static <T extends Enum<T>> Map<String, T> byWord(Collection<T> constants) {
    Map<String, T> words = new LinkedHashMap<>();
    constants.forEach(constant -> words.put(Syntax.word(constant), constant));
    return words;
  }

  static <T> T choice(String word, Map<String, T> choices, String what) throws BadTrace {
    T choice = choices.get(word);
    if (choice == null) {
      throw new BadTrace(
          quote(word) + " is not " + what + "; use one of " + String.join(", ", choices.keySet()));
    }
    return choice;
  }

  static long nanos(String word, String what) throws BadTrace {
    return whole(word, Limits.NANOS, what + " in whole nanoseconds");
  }

  static int smallNumber(String word, String what) throws BadTrace {
    return (int) whole(word, Integer.MAX_VALUE, what);
  }

  static long whole(String word, long highest, String what) throws BadTrace {
    long value = decimal(word).orElse(-1);
    if (value < 0 || value > highest) {
      throw new BadTrace(quote(word) + " is not " + what);
    }
    return value;
  }

  /** A mask, whose bits matter. */
  static long bits(String word) throws BadTrace {
    return number(word).orElseThrow(() -> new BadTrace(quote(word) + " is not a 64-bit mask"));
  }

  /** Any word is a value, since only equality matters. 16 and 0x10 are the same one. */
  static long value(String word) {
    return number(word).orElseGet(() -> hash(word));
  }

  static Site site(String word) throws BadTrace {
    int at = word.lastIndexOf('@');
    int colon = word.lastIndexOf(':');
    if (at <= 0 || colon < at) {
      throw new BadTrace(quote(word) + " is not a site; write class#method@File.java:LINE");
    }
    int line = smallNumber(word.substring(colon + 1), "a line number");
    return Site.of(word.substring(0, at), word.substring(at + 1, colon), line);
  }

  /** A word from the input, made safe and short enough for a message. */
  static String quote(String word) {
    String shown = word.length() > QUOTED_CHARS ? word.substring(0, QUOTED_CHARS) + "..." : word;
    return "'" + Names.plain(shown) + "'";
  }

  private static OptionalLong number(String word) {
    boolean hex = word.startsWith("0x") || word.startsWith("0X");
    try {
      if (hex) {
        return OptionalLong.of(Long.parseUnsignedLong(word.substring(2), 16));
      }
      return Character.isDigit(word.charAt(0))
          ? OptionalLong.of(Long.parseUnsignedLong(word))
          : decimal(word);
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  private static OptionalLong decimal(String word) {
    try {
      return OptionalLong.of(Long.parseLong(word));
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  /** FNV-1a, with 64 bits. */
  private static long hash(String word) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < word.length(); i++) {
      hash = (hash ^ word.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }
}
