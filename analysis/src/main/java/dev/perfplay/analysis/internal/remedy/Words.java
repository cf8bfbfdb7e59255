package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.section.Landmarks;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Names and numbers as they appear in advice. */
public final class Words {
  private static final int LISTED = 4;

  private Words() {}

  /** {@code Cache.get (Cache.java:10)}, followed by the caller of a platform site. */
  public static String of(Site site) {
    String method = withoutPackage(site.method()).replace('#', '.');
    String place = method + line(site);
    Site via = site.via();
    return via == null ? place : place + " called from " + of(via);
  }

  /** {@code Map.get (Cache.java:10)}. */
  static String call(Landmarks.Call call, Symbols symbols) {
    // The JVM knows an array's class by a descriptor, such as [B.
    String method = symbols.name(call.name()).replaceFirst("^\\[.*#", "");
    return names(List.of(method)) + line(symbols.site(call.site()));
  }

  /** A space and {@code (Cache.java:10)}, or nothing if the line is not known. */
  static String line(Site site) {
    return site.line() > 0 ? " (" + site.file() + ":" + site.line() + ")" : "";
  }

  /** {@code java.util.HashMap.size} becomes {@code HashMap.size}. */
  static String withoutPackage(String name) {
    int start = 0;
    while (start < name.length() && Character.isLowerCase(name.charAt(start))) {
      int dot = name.indexOf('.', start);
      if (dot < 0 || !name.substring(start, dot).matches("\\w+")) {
        return name;
      }
      start = dot + 1;
    }
    boolean atClass = start < name.length() && Character.isUpperCase(name.charAt(start));
    return atClass ? name.substring(start) : name;
  }

  public static String names(Collection<String> names) {
    return list(names.stream().map(name -> withoutPackage(name).replace('#', '.')).toList());
  }

  /** The program's own come first, since a long list is cut. */
  static String fields(Collection<Field> fields) {
    return names(
        fields.stream()
            .sorted(Comparator.comparing(field -> !field.isProgramField()))
            .map(Field::name)
            .toList());
  }

  /** Several lines of one method are named once, by the first. */
  static String sites(Collection<Site> sites) {
    Map<String, Site> byMethod = new LinkedHashMap<>();
    for (Site site : sites) {
      byMethod.merge(site.method() + site.via(), site, (a, b) -> a.line() <= b.line() ? a : b);
    }
    return list(byMethod.values().stream().map(Words::of).toList());
  }

  /** {@code a, b and c}, or the first few and how many more. */
  static String list(List<String> all) {
    List<String> items = new ArrayList<>(new LinkedHashSet<>(all));
    if (items.size() > LISTED + 1) {
      return String.join(", ", items.subList(0, LISTED))
          + " and "
          + (items.size() - LISTED)
          + " more";
    }
    if (items.size() < 2) {
      return String.join("", items);
    }
    String last = items.remove(items.size() - 1);
    return String.join(", ", items) + " and " + last;
  }

  /** For a sentence that may begin with a figure such as {@code over 99%}. */
  static String sentence(String text) {
    return text.replaceFirst("^over ", "Over ").replaceFirst("^under ", "Under ");
  }

  static String percent(double share) {
    if (share > 0 && share < 0.005) {
      return "under 1%";
    }
    return share < 1 - 1e-9 && share >= 0.995 ? "over 99%" : Math.round(share * 100) + "%";
  }

  static String count(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** The form of a word that agrees with the number of things. */
  static String agree(Collection<?> things, String one, String many) {
    return things.size() == 1 ? one : many;
  }
}
