import com.google.gson.stream.JsonReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.Version;

/** The speed benchmark's driver for Lucene. The Go package driver gives its commands. */
public final class LuceneDriver {
  private static final int TOP = 10;
  private static final int BATCH = 1000;
  private static final double BUFFER_MB = 128;
  private static final String FIELD = "body";

  /** Stop words are indexed, as the other engines index them. */
  private final Analyzer analyzer = new EnglishAnalyzer(CharArraySet.EMPTY_SET);

  private final Directory directory;

  private LuceneDriver(Directory directory) {
    this.directory = directory;
  }

  /** Runs one command, whose last argument is the index's folder. */
  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    try (Directory directory = FSDirectory.open(Path.of(args[args.length - 1]))) {
      LuceneDriver driver = new LuceneDriver(directory);
      switch (args[0]) {
        case "index":
          driver.index(Path.of(args[1]));
          break;
        case "merge":
          driver.merge();
          break;
        case "search":
          driver.serve();
          break;
        default:
          throw new IllegalArgumentException(args[0] + " is not a command of this driver");
      }
    }
  }

  private IndexWriter newWriter() throws IOException {
    IndexWriterConfig config = new IndexWriterConfig(analyzer);
    config.setRAMBufferSizeMB(BUFFER_MB).setUseCompoundFile(false);
    return new IndexWriter(directory, config);
  }

  private void index(Path documents) throws IOException, InterruptedException, ExecutionException {
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService pool = Executors.newFixedThreadPool(cores);
    try (IndexWriter writer = newWriter();
        BufferedReader lines = Files.newBufferedReader(documents)) {
      Callable<Void> worker = () -> addDocuments(lines, writer);
      for (Future<Void> outcome : pool.invokeAll(Collections.nCopies(cores, worker))) {
        outcome.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  private static Void addDocuments(BufferedReader lines, IndexWriter writer) throws IOException {
    Field id = new StringField("id", "", Field.Store.YES);
    Field title = new TextField("title", "", Field.Store.YES);
    Field body = new TextField(FIELD, "", Field.Store.YES);
    List<Field> document = List.of(id, title, body);
    for (List<String> batch = readBatch(lines); !batch.isEmpty(); batch = readBatch(lines)) {
      JsonReader json = new JsonReader(new StringReader("[" + String.join(",", batch) + "]"));
      json.beginArray();
      while (json.hasNext()) {
        readInto(json, document);
        writer.addDocument(document);
      }
    }
    // Each thread writes a segment out, or closing would write them one after another.
    writer.flushNextBuffer();
    return null;
  }

  private static List<String> readBatch(BufferedReader lines) throws IOException {
    List<String> batch = new ArrayList<>();
    synchronized (lines) {
      String line;
      while (batch.size() < BATCH && (line = lines.readLine()) != null) {
        batch.add(line);
      }
    }
    return batch;
  }

  private static void readInto(JsonReader json, List<Field> document) throws IOException {
    json.beginObject();
    for (Field field : document) {
      if (!json.nextName().equals(field.name())) {
        throw new IOException("expected " + field.name() + " at " + json.getPath());
      }
      field.setStringValue(json.nextString());
    }
    json.endObject();
  }

  private void merge() throws IOException {
    try (IndexWriter writer = newWriter()) {
      writer.forceMerge(1);
    }
  }

  private void serve() throws IOException {
    BooleanQuery.setMaxClauseCount(Integer.MAX_VALUE);
    try (DirectoryReader reader = DirectoryReader.open(directory);
        BufferedReader requests =
            new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      IndexSearcher searcher = new IndexSearcher(reader);
      searcher.setQueryCache(null);
      System.out.println("Lucene " + Version.LATEST + " on Java " + Runtime.version());
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        String[] cells = line.split("\t");
        if ("compiling".equals(cells[0])) {
          System.out.println(ManagementFactory.getCompilationMXBean().getTotalCompilationTime());
          continue;
        }
        boolean counting = "count".equals(cells[0]);
        StringBuilder reply = new StringBuilder();
        for (int i = 2; i < cells.length; i++) {
          String kind = cells[1];
          String text = cells[i];
          reply.append(counting ? count(searcher, kind, text) : time(searcher, kind, text));
          reply.append(' ');
        }
        System.out.println(reply);
      }
    }
  }

  private long time(IndexSearcher searcher, String kind, String text) throws IOException {
    long start = System.nanoTime();
    search(searcher, kind, text);
    return System.nanoTime() - start;
  }

  private long count(IndexSearcher searcher, String kind, String text) throws IOException {
    int total = searcher.count(parse(kind, text));
    int returned = search(searcher, kind, text);
    if (returned != Math.min(total, TOP)) {
      throw new IllegalStateException(text + ": " + returned + " hits were returned of " + total);
    }
    return total;
  }

  private int search(IndexSearcher searcher, String kind, String text) throws IOException {
    ScoreDoc[] hits = searcher.search(parse(kind, text), TOP).scoreDocs;
    if ("stored".equals(kind)) {
      for (ScoreDoc hit : hits) {
        searcher.doc(hit.doc);
      }
    }
    return hits.length;
  }

  private Query parse(String kind, String text) throws IOException {
    switch (kind) {
      case "prefix":
        PrefixQuery prefix = new PrefixQuery(new Term(FIELD, text));
        prefix.setRewriteMethod(MultiTermQuery.SCORING_BOOLEAN_REWRITE);
        return prefix;
      case "phrase":
        return new PhraseQuery(FIELD, stems(text).toArray(new String[0]));
      case "all":
        return combine(text, Occur.MUST, false);
      case "any":
      case "stored":
        return combine(text, Occur.SHOULD, false);
      case "fuzzy":
        return combine(text, Occur.SHOULD, true);
      default:
        throw new IllegalArgumentException("no kind of query is called " + kind);
    }
  }

  /** A fuzzy stem is forgiven one edit from three letters and two from six, as in Bleve. */
  private Query combine(String text, Occur occur, boolean fuzzy) throws IOException {
    BooleanQuery.Builder words = new BooleanQuery.Builder();
    for (String stem : stems(text)) {
      Term term = new Term(FIELD, stem);
      int edits = fuzzy ? Math.min(stem.length() / 3, 2) : 0;
      words.add(edits == 0 ? new TermQuery(term) : new FuzzyQuery(term, edits), occur);
    }
    return words.build();
  }

  private List<String> stems(String text) throws IOException {
    List<String> stems = new ArrayList<>();
    try (TokenStream tokens = analyzer.tokenStream(FIELD, text)) {
      CharTermAttribute stem = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        stems.add(stem.toString());
      }
      tokens.end();
    }
    return stems;
  }
}
