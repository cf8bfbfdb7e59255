package dev.perfplay.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.perfplay.analysis.Report;
import dev.perfplay.report.internal.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The report as one page that holds all it needs, and may load nothing. */
public final class HtmlReport {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
  private static final Pattern IMPORT = Pattern.compile("from \"#([\\w-]+)\";");
  private static final Pattern SLOT = Pattern.compile("/\\* (STYLE|D3|IMPORTS|DATA) \\*/");

  /** In the order of the cascade. */
  private static final List<String> STYLE_SHEETS =
      List.of("page", "findings", "charts", "timeline", "narrow");

  private HtmlReport() {}

  /** Writes the page, and leaves the stream open. */
  public static void write(Report report, Timelines timelines, Sources sources, OutputStream out)
      throws IOException {
    // Without a "<", no name can end the element that holds the data.
    String data =
        Json.MAPPER
            .writeValueAsString(PageData.of(report, timelines, sources))
            .replace("<", "\\u003c");
    Map<String, String> slots =
        Map.of(
            "STYLE", styles(),
            "D3", Resources.text(D3),
            "IMPORTS", importMap(),
            "DATA", data);
    String page =
        SLOT.matcher(Resources.text("web/report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
    out.write(page.getBytes(StandardCharsets.UTF_8));
    out.flush();
  }

  private static String styles() throws IOException {
    StringBuilder styles = new StringBuilder();
    for (String sheet : STYLE_SHEETS) {
      styles.append(Resources.text("web/" + sheet + ".css"));
    }
    return styles.toString();
  }

  /** Each module that {@code main.js} leads to, as a data URL. So the build needs no bundler. */
  private static String importMap() throws IOException {
    ObjectNode imports = Json.object();
    Queue<String> modules = new ArrayDeque<>(List.of("main"));
    while (!modules.isEmpty()) {
      String module = modules.remove();
      if (!imports.has("#" + module)) {
        String script = Resources.text("web/" + module + ".js");
        imports.put(
            "#" + module,
            "data:text/javascript;base64,"
                + Base64.getEncoder().encodeToString(script.getBytes(StandardCharsets.UTF_8)));
        IMPORT.matcher(script).results().forEach(match -> modules.add(match.group(1)));
      }
    }
    return Json.object().set("imports", imports).toString();
  }
}
