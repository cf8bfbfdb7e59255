package dev.perfplay.bench.pthread;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One Transmission daemon, which is recorded, downloads a file from another. Both are in a network
 * namespace of their own that has only loopback, with every way of finding peers switched off.
 */
final class Transmission implements Workload {
  private static final int PORT = 51413;

  /** Transmission ignores peers in 127/8, so loopback gets two addresses meant for examples. */
  private static final String NAMESPACE =
      """
      set -e
      PATH=$PATH:/usr/sbin:/sbin
      ip link set lo up
      ip address add 192.0.2.1/32 dev lo
      ip address add 192.0.2.2/32 dev lo
      touch ready
      exec sleep 600
      """;

  private static final String SETTINGS =
      """
      {"dht-enabled": false, "lpd-enabled": false, "pex-enabled": false, "utp-enabled": false,
       "port-forwarding-enabled": false, "rpc-enabled": false, "rename-partial-files": true,
       "bind-address-ipv4": "192.0.2.%d", "bind-address-ipv6": "::1", "peer-port": %d,
       "download-dir": "."}
      """;

  @Override
  public void prepare(Path folder) throws IOException {
    Path seed = Files.createDirectories(folder.resolve("seed"));
    Inputs.text(seed.resolve("payload"), 4_000_000);
    Files.writeString(folder.resolve("namespace.sh"), NAMESPACE);
    Launcher.PLAIN.run(folder, "transmission-create -o payload.torrent seed/payload");
  }

  @Override
  public Outcome run(Path folder, Launcher launcher) throws IOException {
    Path seed = configure(folder, "seed", 1);
    Path leech = configure(folder, "leech", 2);
    Path result = leech.resolve("payload");
    for (Path old : new Path[] {result, leech.resolve("payload.part"), folder.resolve("ready")}) {
      Files.deleteIfExists(old);
    }
    String daemon = "transmission-daemon --foreground --config-dir .";
    try (Daemon namespace = new Daemon(folder, Launcher.PLAIN, "unshare -rn sh namespace.sh")) {
      namespace.await(() -> Files.exists(folder.resolve("ready")));
      var inside = Workload.words("nsenter -U -n --preserve-credentials -t " + namespace.pid());
      try (Daemon seeder = new Daemon(seed, Launcher.PLAIN.after(inside), daemon)) {
        seeder.await(() -> Files.readString(seed.resolve("server.log")).contains("Loaded 1"));
        long start = System.nanoTime();
        try (Daemon leecher = new Daemon(leech, launcher.after(inside), daemon)) {
          leecher.await(() -> Files.exists(result));
          double seconds = (double) (System.nanoTime() - start) / 1e9;
          return new Outcome(seconds, Inputs.digest(Files.readAllBytes(result)));
        }
      }
    }
  }

  /** With no tracker, the leech knows the seed only from its resume file. */
  private static Path configure(Path folder, String name, int host) throws IOException {
    Matcher hash =
        Pattern.compile("Hash: (\\p{XDigit}+)")
            .matcher(Launcher.PLAIN.run(folder, "transmission-show payload.torrent").output());
    if (!hash.find()) {
      throw new IOException("transmission-show gave no hash");
    }
    Path home = folder.resolve(name);
    Files.copy(
        folder.resolve("payload.torrent"),
        Files.createDirectories(home.resolve("torrents")).resolve(hash.group(1) + ".torrent"),
        StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(home.resolve("settings.json"), SETTINGS.formatted(host, PORT + host - 1));
    // Transmission 3's tr_pex: the address family, 16 bytes of address, the port and flags.
    ByteBuffer peer = ByteBuffer.allocate(24).putInt(4, 0xC0000201).putShort(20, (short) PORT);
    String state =
        host == 1
            ? "8:progressd6:blocks3:all4:have3:alle"
            : "6:peers224:" + new String(peer.array(), ISO_8859_1);
    Path resume =
        Files.createDirectories(home.resolve("resume")).resolve(hash.group(1) + ".resume");
    Files.writeString(resume, "d6:pausedi0e" + state + "e", ISO_8859_1);
    return home;
  }
}
