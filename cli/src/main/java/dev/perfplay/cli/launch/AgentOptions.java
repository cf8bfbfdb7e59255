package dev.perfplay.cli.launch;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text that follows {@code -javaagent:JAR=}. */
public final class AgentOptions {
  private final List<String> options = new ArrayList<>();

  public AgentOptions flag(String name, boolean set) {
    if (set) {
      options.add(name);
    }
    return this;
  }

  /** A null or empty value leaves the option out. */
  public AgentOptions value(String name, @Nullable Object value) {
    if (value != null && !value.toString().isEmpty()) {
      String encoded = URLEncoder.encode(value.toString(), StandardCharsets.UTF_8);
      options.add(name + "=" + encoded.replace("+", "%20"));
    }
    return this;
  }

  AgentOptions time(String name, @Nullable Duration time) {
    return value(name, time == null ? null : time.toMillis() + "ms");
  }

  @Override
  public String toString() {
    return String.join(",", options);
  }
}
