package dev.perfplay.report.internal;

import dev.perfplay.trace.Site;
import java.util.regex.Pattern;

/** Places in the program, in words. */
public final class Sites {
  private static final Pattern PACKAGE =
      Pattern.compile("(?<![\\w.$])(?:[a-z][a-z0-9_]*\\.)++(?=[A-Z])");

  private Sites() {}

  /** The line that a person can edit: the caller, for a lock inside the JDK or libc. */
  public static Site editable(Site site) {
    Site via = site.via();
    return via == null ? site : via;
  }

  /** {@code Cache.get} for {@code demo.Cache#get}. A native name stays as it is. */
  public static String shortMethod(Site site) {
    String method = site.method();
    int hash = method.indexOf('#');
    return hash < 0 ? method : dotted(method.substring(method.lastIndexOf('.', hash) + 1));
  }

  /** A class or field without its package: {@code HashMap.size}. */
  public static String shortName(String name) {
    return PACKAGE.matcher(name).replaceAll("");
  }

  /** {@code demo.Cache.get}, as stack traces and other profilers write it. */
  public static String fullMethod(Site site) {
    return dotted(site.method());
  }

  /** {@code Cache.java:10}, which editors link, or as much of it as is known. */
  public static String fileAndLine(Site site) {
    return site.line() > 0 && !site.file().isEmpty()
        ? site.file() + ":" + site.line()
        : site.file();
  }

  /** {@code Cache.get (Cache.java:10)}, and the caller of a platform site. */
  public static String describe(Site site) {
    Site via = site.via();
    if (via != null) {
      return shortMethod(site) + " via " + describe(via);
    }
    String place = fileAndLine(site);
    return place.isEmpty() ? shortMethod(site) : shortMethod(site) + " (" + place + ")";
  }

  /** The package as a folder, such as {@code com/acme/}; empty for native code. */
  public static String packageFolder(Site site) {
    int hash = site.method().indexOf('#');
    int end = hash < 0 ? -1 : site.method().lastIndexOf('.', hash);
    return site.method().substring(0, end + 1).replace('.', '/');
  }

  private static String dotted(String method) {
    return method.replaceFirst("#", ".");
  }
}
