import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs the tests of a jar, and writes a line "OUTCOME ID" for each. The arguments are the file to
 * write, the jar, a pattern of classes to leave out and, to run only some tests, their ids.
 */
public final class SuiteRunner implements TestExecutionListener {
  private final Map<String, String> outcomes = new ConcurrentSkipListMap<>();

  public static void main(String[] args) throws IOException {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    if (args.length == 3) {
      request.selectors(DiscoverySelectors.selectClasspathRoots(Set.of(Path.of(args[1]))));
      request.filters(
          ClassNameFilter.includeClassNamePatterns(".*\\.Test[^.$]*", ".*Test"),
          ClassNameFilter.excludeClassNamePatterns(args[2]));
    }
    for (int i = 3; i < args.length; i++) {
      request.selectors(DiscoverySelectors.selectUniqueId(args[i]));
    }
    SuiteRunner runner = new SuiteRunner();
    LauncherFactory.create().execute(request.build(), runner);
    Files.write(
        Path.of(args[0]),
        runner.outcomes.entrySet().stream()
            .map(test -> test.getValue() + " " + test.getKey())
            .toList());
    // Some tests leave threads behind.
    System.exit(0);
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    outcomes.put(test.getUniqueId(), "SKIPPED");
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (test.isTest() || result.getStatus() != TestExecutionResult.Status.SUCCESSFUL) {
      outcomes.put(test.getUniqueId(), result.getStatus().name());
    }
    if (result.getStatus() == TestExecutionResult.Status.FAILED) {
      System.out.println("FAILED " + test.getUniqueId());
      result.getThrowable().ifPresent(failure -> failure.printStackTrace(System.out));
    }
  }
}
