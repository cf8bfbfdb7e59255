package dev.perfplay.cli.launch;

import dev.perfplay.cli.io.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds out, without touching a process, why it cannot be attached to. Attaching sends SIGQUIT,
 * which kills anything but a JVM that is ready for it.
 */
final class AttachChecks {
  private static final long SIGQUIT_BIT = 1L << 2;
  private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(?:1\\.)?(\\d{1,4})");
  private static final int OLDEST_JAVA = 17;

  private AttachChecks() {}

  static void check(long pid) throws Failure {
    if (pid <= 0 || !Processes.isRunning(pid)) {
      throw new Failure("there is no process " + pid + "; `jps -l` lists your JVMs");
    }
    if (Processes.hasProcFolder()) {
      checkProcess(pid);
      checkJvm(pid);
    }
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new Failure(
          "attach needs the module jdk.attach, which the Java in %s lacks; set JAVA_HOME to a JDK"
              .formatted(System.getProperty("java.home")));
    }
  }

  private static void checkProcess(long pid) throws Failure {
    String process = Processes.status(pid, "Tgid");
    if (!process.equals(Long.toString(pid))) {
      throw new Failure(pid + " is a thread; attach to its process, " + process);
    }
    String user = effectiveUser(pid);
    if (!user.equals(effectiveUser(ProcessHandle.current().pid()))) {
      String name = ProcessHandle.of(pid).flatMap(other -> other.info().user()).orElse("#" + user);
      throw new Failure(
          "process %d belongs to another user, %s; attach as them: sudo -u '%s' perfplay attach %d"
              .formatted(pid, name, name, pid));
    }
    if (Processes.status(pid, "State").matches("[Tt].*")) {
      throw new Failure("process " + pid + " is stopped; continue it first: kill -CONT " + pid);
    }
  }

  private static void checkJvm(long pid) throws Failure {
    String maps = Processes.read(pid, "maps");
    if (maps.isEmpty()) {
      throw new Failure(
          "cannot look into process %d, as happens when its program is setuid or has capabilities;"
                  .formatted(pid)
              + " start it with `perfplay run`");
    }
    if (!maps.contains("/libjvm.so")) {
      throw new Failure(
          "process %d (%s) is not a JVM; to record a native program, start it with `perfplay run`"
              .formatted(pid, Processes.status(pid, "Name")));
    }
    String options = Processes.read(pid, "environ") + Processes.read(pid, "cmdline");
    if (options.lastIndexOf("-XX:+DisableAttachMechanism")
        > options.lastIndexOf("-XX:-DisableAttachMechanism")) {
      throw attachDisabled(pid);
    }
    checkVersion(pid);
    long caught = Long.parseUnsignedLong("0" + Processes.status(pid, "SigCgt"), 16);
    if ((caught & SIGQUIT_BIT) == 0 && !Files.exists(attachSocket(pid))) {
      throw new Failure(
          "the JVM %d is not listening for attach; try again once it has started, or start it with"
                  .formatted(pid)
              + " -XX:+StartAttachListener");
    }
  }

  static Failure attachDisabled(long pid) {
    return new Failure(
        "the JVM %d refuses attach; restart it without -XX:+DisableAttachMechanism".formatted(pid));
  }

  private static void checkVersion(long pid) throws Failure {
    String release = Processes.link(pid, "exe").replaceFirst("(/jre)?/bin/[^/]*$", "/release");
    if (!release.endsWith("/release")) {
      return;
    }
    Matcher version = VERSION.matcher(Processes.read(pid, "root" + release));
    if (version.find() && Integer.parseInt(version.group(1)) < OLDEST_JAVA) {
      throw new Failure(
          "process %d runs Java %s, and the recorder needs %d or later"
              .formatted(pid, version.group(1), OLDEST_JAVA));
    }
  }

  private static Path attachSocket(long pid) {
    String innermost = Processes.status(pid, "NSpid").replaceFirst(".*\\s", "");
    return Processes.file(pid, "root/tmp/.java_pid" + (innermost.isEmpty() ? pid : innermost));
  }

  private static String effectiveUser(long pid) {
    return Processes.status(pid, "Uid").replaceFirst("\\d+\\s+(\\d+).*", "$1");
  }
}
