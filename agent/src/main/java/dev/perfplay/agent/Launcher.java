package dev.perfplay.agent;

import dev.perfplay.agent.drop.LockDropper;
import dev.perfplay.agent.record.Options;
import dev.perfplay.agent.record.Recording;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;

/**
 * The first of the agent's own class loader to run. It touches no probe before they are defined.
 */
public final class Launcher {
  private Launcher() {}

  public static void start(String text, Instrumentation jvm, boolean attached, File jar)
      throws IOException {
    Options options = Options.parse(text);
    BootClasses.define(jvm);
    if (options.has("drop")) {
      LockDropper.install(jvm, options.text("drop"));
    } else {
      Recording.start(options, jvm, attached, jar);
    }
  }
}
