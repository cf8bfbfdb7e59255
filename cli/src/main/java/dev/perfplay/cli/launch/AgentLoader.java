package dev.perfplay.cli.launch;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.perfplay.cli.io.Failure;
import java.io.IOException;
import java.nio.file.Path;

/** The only class that needs jdk.attach, so that all else runs on a JRE without it. */
final class AgentLoader {
  private AgentLoader() {}

  static void load(long pid, Path jar, AgentOptions options) throws IOException {
    String id = Long.toString(pid);
    if (!Processes.hasProcFolder()
        && VirtualMachine.list().stream().noneMatch(jvm -> jvm.id().equals(id))) {
      throw new Failure("process " + pid + " is not one of your JVMs; `jps -l` lists them");
    }
    VirtualMachine jvm;
    try {
      jvm = VirtualMachine.attach(id);
    } catch (AttachNotSupportedException | IOException e) {
      if (String.valueOf(e.getMessage()).contains("does not support the attach")) {
        throw AttachChecks.attachDisabled(pid);
      }
      throw new Failure("cannot attach to " + pid + ": " + e.getMessage());
    }
    try {
      jvm.loadAgent(jar.toString(), options.toString());
    } catch (AgentLoadException | AgentInitializationException | IOException e) {
      throw new Failure("the JVM " + pid + " " + refusal(String.valueOf(e.getMessage()).strip()));
    } finally {
      jvm.detach();
    }
  }

  private static String refusal(String reply) {
    if (reply.contains("EnableDynamicAgentLoading")) {
      return "refuses agents; restart it with -XX:+EnableDynamicAgentLoading, or with `perfplay run`";
    }
    if (reply.contains("java.instrument") || reply.contains("libinstrument")) {
      return "cannot load agents; its runtime needs the module java.instrument";
    }
    return "did not start the recorder (" + reply + "); its standard error may say why";
  }
}
