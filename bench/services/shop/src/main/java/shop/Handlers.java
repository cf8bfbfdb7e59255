package shop;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Handlers {
  record Product(int id, String name, int cents) {}

  private final Tariffs tariffs = new Tariffs();
  private final DataSource pool;
  private final JdbcTemplate database;

  Handlers(DataSource pool, JdbcTemplate database) {
    this.pool = pool;
    this.database = database;
  }

  /** An ordinary request: a query, and its rows as JSON. */
  @GetMapping("/products/{number}")
  List<Product> products(@PathVariable int number) {
    int first = number % 9990;
    return database.query(
        "select id, name, cents from product where id between ? and ?",
        (row, index) -> new Product(row.getInt(1), row.getString(2), row.getInt(3)),
        first,
        first + 9);
  }

  /** Spends most of its time under a lock that guards nothing but reads. */
  @GetMapping("/quote/{number}")
  long quote(@PathVariable int number) {
    return tariffs.cheapest(number);
  }

  /** The fix of {@link #quote}. */
  @GetMapping("/offer/{number}")
  long offer(@PathVariable int number) {
    return tariffs.cheapestUnlocked(number);
  }

  /** Keeps a connection for as long as a remote database would take to answer. */
  @GetMapping("/stock/{number}")
  boolean stock(@PathVariable int number) throws SQLException, InterruptedException {
    try (Connection connection = pool.getConnection()) {
      Thread.sleep(2);
      return connection.isValid(1);
    }
  }
}
