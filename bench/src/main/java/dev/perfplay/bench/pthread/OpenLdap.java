package dev.perfplay.bench.pthread;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** slapd on a unix socket, while four clients make 3,000 searches each. */
final class OpenLdap implements Workload {
  private static final int ENTRIES = 3000;
  private static final String CONFIGURATION =
      """
      include /etc/ldap/schema/core.schema
      modulepath /usr/lib/ldap
      moduleload back_mdb
      loglevel 0
      database mdb
      suffix o=bench
      directory data
      index objectClass,cn eq
      """;
  private static final String CLIENTS =
      """
      for i in 1 2 3 4; do
        ldapsearch -x -LLL -H ldapi://socket -b o=bench -f names '(cn=%s)' >found$i &
      done
      wait
      cat found1 found2 found3 found4
      """;

  @Override
  public void prepare(Path folder) throws IOException {
    Files.createDirectories(folder.resolve("data"));
    List<String> names = IntStream.range(0, ENTRIES).mapToObj(i -> "user" + i).toList();
    Files.write(folder.resolve("names"), names);
    Files.writeString(folder.resolve("slapd.conf"), CONFIGURATION);
    Files.writeString(folder.resolve("clients.sh"), CLIENTS);
    Files.writeString(
        folder.resolve("entries.ldif"),
        names.stream()
            .map("dn: cn=%1$s,o=bench\nobjectClass: person\ncn: %1$s\nsn: %1$s\n\n"::formatted)
            .collect(joining("", "dn: o=bench\nobjectClass: organization\no: bench\n\n", "")));
    Launcher.PLAIN.run(folder, "/usr/sbin/slapadd -q -f slapd.conf -l entries.ldif");
  }

  @Override
  public Outcome run(Path folder, Launcher launcher) throws IOException {
    Files.deleteIfExists(folder.resolve("socket"));
    try (Daemon server =
        new Daemon(folder, launcher, "/usr/sbin/slapd -d 0 -f slapd.conf -h ldapi://socket")) {
      server.await(() -> Launcher.PLAIN.succeeds(folder, "ldapwhoami -x -H ldapi://socket"));
      var clients = launcher.plain().run(folder, "sh clients.sh");
      if (clients.output().lines().filter(line -> line.startsWith("dn:")).count() != 4 * ENTRIES) {
        throw new IOException("slapd did not answer every search; see " + folder);
      }
      return new Outcome(clients.seconds(), Inputs.digest(clients.output().getBytes(UTF_8)));
    }
  }
}
