package dev.perfplay.bench.pthread;

import dev.perfplay.bench.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** mariadbd on a unix socket, while four clients make 12,000 reads and updates between them. */
final class MariaDb implements Workload {
  private static final String USER = " --user=" + System.getProperty("user.name");
  private static final String CLIENT = " --no-defaults --protocol=socket --socket=data/socket";
  private static final String SET_UP =
      """
      create or replace database bench;
      create table bench.stock (id int primary key, amount int) engine=InnoDB
        select seq as id, 0 as amount from bench.seq_1_to_1000;
      """;
  private static final String QUERIES =
      """
      select sum(amount) from stock where id between 100 and 150
      select amount from stock where id = 7
      update stock set amount = amount + 1 where id = 1 + floor(connection_id() % 4) * 250
      """;

  @Override
  public void prepare(Path folder) throws IOException {
    Files.writeString(folder.resolve("set-up.sql"), SET_UP);
    Files.writeString(folder.resolve("queries.sql"), QUERIES);
    Files.writeString(folder.resolve("check.sql"), "select sum(amount) from bench.stock;\n");
    Launcher.PLAIN.run(
        folder, "mariadb-install-db --no-defaults --datadir=./data --skip-test-db" + USER);
  }

  @Override
  public Outcome run(Path folder, Launcher launcher) throws IOException {
    String start =
        "/usr/sbin/mariadbd --no-defaults --datadir=./data --socket=socket --skip-networking"
            + " --skip-grant-tables --innodb-flush-log-at-trx-commit=0 --innodb-use-native-aio=0"
            // By default it reserves more addresses than Valgrind can give.
            + " --loose-innodb-buffer-pool-size-max=128M";
    try (Daemon server = new Daemon(folder, launcher, start + USER)) {
      Launcher client = launcher.plain();
      server.await(() -> client.succeeds(folder, "mariadb-admin" + CLIENT + " ping"));
      execute(folder, client, "set-up.sql");
      String load =
          " --create-schema=bench --no-drop --query=queries.sql --concurrency=4"
              + " --number-of-queries=12000";
      double seconds = client.run(folder, "mariadb-slap" + CLIENT + load).seconds();
      String sum = execute(folder, client, "check.sql");
      if (!sum.equals("4000")) {
        throw new IOException("MariaDB made " + sum + " updates of 4000");
      }
      return new Outcome(seconds, sum);
    }
  }

  private static String execute(Path folder, Launcher client, String script) throws IOException {
    ProcessBuilder command = client.command(folder, "mariadb" + CLIENT + " --skip-column-names");
    command.redirectInput(folder.resolve(script).toFile());
    return Processes.run(command, client.limit()).output().strip();
  }
}
