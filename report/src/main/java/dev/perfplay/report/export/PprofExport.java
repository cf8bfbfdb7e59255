package dev.perfplay.report.export;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.perfplay.analysis.Report;
import dev.perfplay.report.internal.PlainText;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Site;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** pprof's {@code profile.proto}, built by field number so that the build needs no protoc. */
final class PprofExport {
  // The fields of Profile.
  private static final int SAMPLE_TYPE = 1;
  private static final int SAMPLE = 2;
  private static final int MAPPING = 3;
  private static final int LOCATION = 4;
  private static final int FUNCTION = 5;
  private static final int STRING_TABLE = 6;
  private static final int DURATION_NANOS = 10;
  private static final int DEFAULT_SAMPLE_TYPE = 14;

  private static final List<String> NEEDS = List.of("needless", "needed", "unknown");

  private final Message profile = new Message();
  private final Map<String, Integer> strings = new HashMap<>();
  private final Map<Site, Integer> locations = new HashMap<>();
  private final Map<List<String>, Integer> functions = new HashMap<>();

  private PprofExport() {}

  static void write(Report report, OutputStream out) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
      new PprofExport().build(report).writeTo(gzip);
    }
    packed.writeTo(out);
  }

  private ByteString build(Report report) {
    string("");
    sampleType("delay");
    NEEDS.forEach(this::sampleType);
    profile.number(DEFAULT_SAMPLE_TYPE, string("delay"));
    profile.number(DURATION_NANOS, report.run().wallNanos());
    // Mapping {id, has_functions, has_filenames, has_line_numbers}: pprof need look for no binary.
    profile.message(MAPPING, new Message().number(1, 1).number(7, 1).number(8, 1).number(9, 1));
    Charge.all(report).forEach(this::sample);
    return profile.bytes();
  }

  /** ValueType {type, unit}. */
  private void sampleType(String name) {
    profile.message(
        SAMPLE_TYPE, new Message().number(1, string(name)).number(2, string("nanoseconds")));
  }

  /** Sample {location_id, value, label}. */
  private void sample(Charge charge) {
    Message sample = new Message();
    charge.holder().forEach(frame -> sample.number(1, location(frame)));
    sample.number(2, charge.nanos());
    NEEDS.forEach(need -> sample.number(2, need.equals(charge.need()) ? charge.nanos() : 0));
    sample.message(3, label("wait", charge.need()));
    sample.message(3, label("kind", charge.finding().kind().label()));
    sample.message(3, label("finding", String.valueOf(charge.finding().rank())));
    if (!charge.finding().lock().isEmpty()) {
      sample.message(3, label("lock", charge.finding().lock()));
    }
    profile.message(SAMPLE, sample);
  }

  /** Label {key, str}. */
  private Message label(String key, String value) {
    return new Message().number(1, string(key)).number(2, string(value));
  }

  /** Location {id, mapping_id, line {function_id, line}}. */
  private int location(Site site) {
    return locations.computeIfAbsent(
        site,
        key -> {
          int id = locations.size() + 1;
          Message line = new Message().number(1, function(site)).number(2, site.line());
          profile.message(LOCATION, new Message().number(1, id).number(2, 1).message(4, line));
          return id;
        });
  }

  /** Function {id, name, filename}. With a system name, pprof would strip Java's {@code <init>}. */
  private int function(Site site) {
    String name = Sites.fullMethod(site);
    String file = site.file().isEmpty() ? "" : Sites.packageFolder(site) + site.file();
    return functions.computeIfAbsent(
        List.of(name, file),
        key -> {
          int id = functions.size() + 1;
          profile.message(
              FUNCTION,
              new Message().number(1, id).number(2, string(name)).number(4, string(file)));
          return id;
        });
  }

  private int string(String text) {
    return strings.computeIfAbsent(
        text,
        key -> {
          profile.bytes(STRING_TABLE, ByteString.copyFromUtf8(PlainText.of(text)));
          return strings.size();
        });
  }

  /** A protocol buffer in which setting a field again repeats it. */
  private static final class Message {
    private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

    Message number(int field, long value) {
      fields.mergeField(field, UnknownFieldSet.Field.newBuilder().addVarint(value).build());
      return this;
    }

    Message message(int field, Message value) {
      bytes(field, value.bytes());
      return this;
    }

    void bytes(int field, ByteString value) {
      fields.mergeLengthDelimitedField(field, value);
    }

    ByteString bytes() {
      return fields.build().toByteString();
    }
  }
}
