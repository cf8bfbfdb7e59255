import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** One transaction for each request, on the database whose JDBC URL is the argument. */
public final class Bank implements Server.Handler {
  private static final int ACCOUNTS = 5000;
  private static final int READS = 8;

  private final Connection connection;
  private final PreparedStatement read;
  private final PreparedStatement write;

  public static void main(String[] args) throws Exception {
    fill(DriverManager.getConnection(args[0]));
    Server.serve(() -> new Bank(DriverManager.getConnection(args[0])));
  }

  private Bank(Connection connection) throws SQLException {
    this.connection = connection;
    connection.setAutoCommit(false);
    read = connection.prepareStatement("select balance from account where id = ?");
    write = connection.prepareStatement("update account set balance = ? where id = ?");
  }

  /** Reads some accounts. Every fourth request then updates one, last, so that none deadlock. */
  @Override
  public long handle(int number) throws SQLException {
    long sum = 0;
    for (int i = 0; i < READS; i++) {
      read.setInt(1, (number + 613 * i) % ACCOUNTS);
      try (ResultSet row = read.executeQuery()) {
        row.next();
        sum += row.getLong(1);
      }
    }
    if (number % 4 == 0) {
      write.setLong(1, sum / READS);
      write.setInt(2, number / 4 % ACCOUNTS);
      write.executeUpdate();
    }
    connection.commit();
    return sum;
  }

  private static void fill(Connection connection) throws SQLException {
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute("create table account (id int primary key, balance bigint)");
    }
    try (var insert = connection.prepareStatement("insert into account values (?, ?)")) {
      for (int id = 0; id < ACCOUNTS; id++) {
        insert.setInt(1, id);
        insert.setLong(2, 1000 + id);
        insert.executeUpdate();
      }
    }
    connection.commit();
  }
}
