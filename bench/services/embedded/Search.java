import java.io.IOException;
import java.util.SplittableRandom;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.SearcherManager;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;

/** Searches an index in memory, while every fourth request replaces one of its documents. */
public final class Search implements Server.Handler {
  private static final int DOCUMENTS = 10_000;
  private static final int WORDS = 20_000;
  private static final int REQUESTS_PER_REFRESH = 2000;

  private final IndexWriter writer;
  private final SearcherManager searchers;

  public static void main(String[] args) throws Exception {
    Search search = new Search();
    Server.serve(() -> search);
  }

  private Search() throws IOException {
    writer =
        new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(new StandardAnalyzer()));
    for (int id = 0; id < DOCUMENTS; id++) {
      index(id, new SplittableRandom(id));
    }
    searchers = new SearcherManager(writer, null);
  }

  @Override
  public long handle(int number) throws IOException {
    SplittableRandom random = new SplittableRandom(number);
    if (number % REQUESTS_PER_REFRESH == 1) {
      searchers.maybeRefresh();
    }
    return number % 4 == 0 ? index(number / 4 % DOCUMENTS, random) : search(random);
  }

  private long index(int id, SplittableRandom random) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 50; i++) {
      text.append(word(random)).append(' ');
    }
    Document document = new Document();
    document.add(new StringField("id", "d" + id, Field.Store.YES));
    document.add(new TextField("text", text.toString(), Field.Store.NO));
    return writer.updateDocument(new Term("id", "d" + id), document);
  }

  private long search(SplittableRandom random) throws IOException {
    BooleanQuery.Builder query = new BooleanQuery.Builder();
    for (int i = 0; i < 2; i++) {
      query.add(new TermQuery(new Term("text", word(random))), BooleanClause.Occur.SHOULD);
    }
    IndexSearcher searcher = searchers.acquire();
    try {
      return searcher.search(query.build(), 10).totalHits.value;
    } finally {
      searchers.release(searcher);
    }
  }

  /** Few words are common and most are rare, as in a language. */
  private static String word(SplittableRandom random) {
    return "w" + (int) Math.pow(WORDS, random.nextDouble());
  }
}
