package dev.perfplay.pthread.internal.names;

import java.util.regex.Pattern;

/** What the name of a function or library says about it. */
public final class Conventions {
  private static final Pattern SYSTEM_LIBRARY =
      Pattern.compile(
          "(ld-linux|linux-vdso|libperfplay|lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+|c\\+\\+(abi)?"
              + "|glib-2\\.0|gobject-2\\.0))[-.].*");
  private static final Pattern STANDARD_LIBRARY =
      Pattern.compile("(std::|__gnu_cxx::|__gthread_|__libcpp_).*");
  private static final Pattern LOCKING =
      Pattern.compile(
          "(?i:(?<![a-z])(try|un|rd|wr|rw|spin)?lock(er)?(?![a-z])|mutex|mtx_|guard|cond_?(var|wait)"
              + "|cond_timed|condition_variable|cnd_)|(Lock|Unlock)(er)?(?![a-z])");
  private static final Pattern FATAL =
      Pattern.compile(
          "abort|_?exit|__stack_chk_fail|__assert.*|_Unwind_Resume|std::terminate|std::__throw_.*");
  private static final Pattern TEMPLATE_ARGUMENTS = Pattern.compile("(?<!operator<?)<[^<>]*>");
  private static final Pattern CLONE = Pattern.compile("(\\.|@| \\[clone ).*");

  private Conventions() {}

  static boolean isSystemLibrary(String fileName) {
    return SYSTEM_LIBRARY.matcher(fileName).matches();
  }

  static boolean isStandardLibrary(String function) {
    return STANDARD_LIBRARY.matcher(function).matches();
  }

  /** Whether the function's job seems to be taking, releasing or waiting for a lock. */
  public static boolean isLocking(String function) {
    return LOCKING.matcher(function).find();
  }

  /** Whether the function gives a lock back, which a section may do on any of its paths. */
  public static boolean isUnlocking(String function) {
    return isLocking(function) && (function.contains("nlock") || function.contains("~"));
  }

  /** Whether the function reports a failure and does not return. */
  public static boolean isFatal(String function) {
    return FATAL.matcher(function).matches();
  }

  /** Without the suffix of a compiler's clone or of a symbol version. */
  static String withoutSuffix(String symbol) {
    return symbol.startsWith(".") ? symbol : CLONE.matcher(symbol).replaceFirst("");
  }

  /** Without template arguments, which can run to thousands of characters. */
  static String shortened(String function) {
    String shorter = TEMPLATE_ARGUMENTS.matcher(function).replaceAll("");
    return shorter.equals(function) ? function : shortened(shorter);
  }
}
