package dev.perfplay.report.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.perfplay.analysis.PairCounts;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** How the model's values look in JSON. A record becomes an object with its components' names. */
public final class Json {
  /** Writes ASCII alone, so that no name can steer the terminal on which it is printed. */
  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .addModule(
              new SimpleModule()
                  .addSerializer(Site.class, as(Json::site))
                  .addSerializer(PairCounts.class, as(Json::pairs))
                  .addSerializer(Enum.class, as(Json::label)))
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** Writes the value indented, and leaves the stream open. */
  public static void write(Object value, OutputStream out) throws IOException {
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                    .withArrayEmptySeparator(""))
            .withArrayIndenter(new DefaultIndenter("  ", "\n"));
    MAPPER.writer(printer).writeValue(out, value);
    out.write('\n');
    out.flush();
  }

  /** {@code read-read} for {@code READ_READ}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Map<String, Object> site(Site site) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("method", site.method());
    json.put("file", site.file());
    json.put("line", site.line());
    if (site.endLine() > site.line()) {
      json.put("endLine", site.endLine());
    }
    Site via = site.via();
    if (via != null) {
      json.put("via", via.method());
      json.put("viaFile", via.file());
      json.put("viaLine", via.line());
    }
    return json;
  }

  private static Map<String, Long> pairs(PairCounts counts) {
    Map<String, Long> json = new LinkedHashMap<>();
    for (PairKind kind : PairKind.values()) {
      json.put(kind.label(), counts.of(kind));
    }
    return json;
  }

  private static <T> JsonSerializer<T> as(Function<T, Object> form) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator json, SerializerProvider provider)
          throws IOException {
        provider.defaultSerializeValue(form.apply(value), json);
      }
    };
  }
}
