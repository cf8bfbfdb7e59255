import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;

/** The least HTTP that puts a library under load: a thread and a handler for each connection. */
final class Server {
  interface Handler {
    /** Answers the request whose path ends in this number. */
    long handle(int number) throws Exception;
  }

  static void serve(Callable<Handler> handlers) throws Exception {
    try (ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      System.out.println("port=" + listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        Handler handler = handlers.call();
        new Thread(() -> converse(socket, handler)).start();
      }
    }
  }

  private static void converse(Socket socket, Handler handler) {
    try (socket) {
      socket.setTcpNoDelay(true);
      var in =
          new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII));
      String path = "";
      for (String line; (line = in.readLine()) != null; ) {
        if (line.startsWith("GET ")) {
          path = line.substring(4, line.lastIndexOf(' '));
        } else if (line.isEmpty()) {
          socket.getOutputStream().write(answer(handler, path));
        }
      }
    } catch (IOException e) {
      e.printStackTrace();
    }
  }

  private static byte[] answer(Handler handler, String path) {
    String status = "200 OK";
    String body = "";
    try {
      int number = Integer.parseInt(path.substring(path.lastIndexOf('/') + 1));
      body = Long.toString(handler.handle(number));
    } catch (Exception e) {
      e.printStackTrace();
      status = "500 Failed";
    }
    return ("HTTP/1.1 " + status + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
        .getBytes(StandardCharsets.US_ASCII);
  }
}
