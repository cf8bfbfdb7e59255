package dev.perfplay.trace.internal.text;

import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a text file as words, whatever its encoding, line ends and spacing. */
final class Lines {
  private static final char BYTE_ORDER_MARK = '\ufeff';
  private static final char DOS_END_OF_FILE = '\u001a';

  private final Reader in;
  private final boolean bytewise;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;

  /** The stream must support marks. */
  Lines(InputStream bytes) throws IOException {
    bytes.mark(4);
    Charset charset = charset(bytes.readNBytes(4));
    bytes.reset();
    bytewise = charset.equals(StandardCharsets.ISO_8859_1);
    in = new InputStreamReader(bytes, charset);
  }

  /** The first character is ASCII or a byte order mark, so its zero bytes tell the encoding. */
  private static Charset charset(byte[] start) {
    if (start.length < 4) {
      return StandardCharsets.ISO_8859_1;
    }
    if (start[0] == 0 || (start[0] == (byte) 0xfe && start[1] == (byte) 0xff)) {
      return start[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
    }
    if (start[1] == 0 || (start[0] == (byte) 0xff && start[1] == (byte) 0xfe)) {
      return start[2] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.ISO_8859_1;
  }

  /** The words of the next line that has any, or null at the end. */
  @Nullable List<String> next() throws IOException {
    while (readLine()) {
      List<String> words = split(decode());
      if (!words.isEmpty()) {
        return words;
      }
    }
    return null;
  }

  /** A fault in the line that was read last. */
  BadTrace fault(String what) {
    return new BadTrace("line " + number + ": " + what);
  }

  private boolean readLine() throws IOException {
    line.setLength(0);
    number++;
    while (at < end || fill()) {
      char next = buffer[at++];
      boolean secondHalf = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (secondHalf) {
        continue;
      }
      if (next == '\n' || next == '\r') {
        return true;
      }
      if (line.length() == Limits.TEXT_CHARS) {
        throw fault("longer than the limit of " + Limits.TEXT_CHARS + " characters");
      }
      line.append(next);
    }
    return !line.isEmpty();
  }

  private boolean fill() throws IOException {
    at = 0;
    end = in.read(buffer);
    return end > 0;
  }

  /** Bytes that are not UTF-8 come from a Windows editor. An accent has one spelling after this. */
  private String decode() {
    String text = line.toString();
    if (isAscii(text)) {
      return text;
    }
    if (bytewise) {
      byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
      try {
        text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        text = new String(bytes, Charset.forName("windows-1252"));
      }
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }

  private static List<String> split(String text) {
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || separates(text.charAt(i))) {
        if (i > start) {
          words.add(text.substring(start, i));
        }
        start = i + 1;
      }
    }
    return words;
  }

  static boolean separates(int c) {
    if (c > ' ' && c < 0x7f) {
      return false;
    }
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == BYTE_ORDER_MARK
        || c == DOS_END_OF_FILE;
  }
}
