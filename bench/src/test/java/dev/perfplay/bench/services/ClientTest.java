package dev.perfplay.bench.services;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** The count of failed requests is only as good as the client's eye for a bad answer. */
class ClientTest {
  private static final String SIZED = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n42";
  private static final String CHUNKED =
      "HTTP/1.1 200 \r\nTransfer-Encoding: chunked\r\n\r\na\r\n0123456789\r\n1\r\n]\r\n0\r\n\r\n";

  @Test
  void readsEachAnswerToItsEndAndRejectsAnError() {
    assertThatThrownBy(() -> getAll(SIZED + CHUNKED + "HTTP/1.1 503 Busy\r\n\r\n"))
        .hasMessage("/3 was answered with HTTP/1.1 503 Busy");
  }

  @Test
  void rejectsAnAnswerThatIsCutShort() {
    assertThatThrownBy(() -> getAll(SIZED + SIZED + SIZED.substring(0, SIZED.length() - 1)))
        .isInstanceOf(EOFException.class);
  }

  private static void getAll(String answers) throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Client client = new Client(listener.getLocalPort());
        Socket server = listener.accept()) {
      server.getOutputStream().write(answers.getBytes(StandardCharsets.US_ASCII));
      server.shutdownOutput();
      for (int request = 1; request <= 3; request++) {
        client.get("/" + request);
      }
    }
  }
}
