import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.miscellaneous.PerFieldAnalyzerWrapper;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field.Store;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.AutomatonQuery;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.spell.DirectSpellChecker;
import org.apache.lucene.search.spell.SuggestMode;
import org.apache.lucene.search.spell.SuggestWord;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.automaton.LevenshteinAutomata;

/**
 * Ranks documents with Lucene's BM25 for the relevance benchmark.
 *
 * <p>It reads JSON Lines: the documents, an empty line, and then requests. It answers each request
 * with a line that lists the hits.
 */
public final class LuceneRanker {
  /** All of a document's text, stemmed and without stop words. */
  private static final String STEMS = "stems";

  /** All of its text as written, from which corrections are taken. */
  private static final String WORDS = "words";

  /** Its title as one term, without spaces or punctuation. */
  private static final String TITLE = "title";

  /** Each beginning of that term, for a query that is unfinished. */
  private static final String STARTS = "starts";

  /** More than any sum of BM25 scores, so that the words only order equally near titles. */
  private static final float TITLE_BOOST = 1000;

  private static final Gson GSON = new Gson();
  private static final Analyzer ANALYZER =
      new PerFieldAnalyzerWrapper(
          new EnglishAnalyzer(), Map.of(WORDS, new StandardAnalyzer(CharArraySet.EMPTY_SET)));

  private static final class Item {
    String id;
    String title;
    String text;
  }

  private static final class Request {
    String setup;
    String text;
    boolean prefix;
    int depth;
  }

  private final IndexSearcher searcher;
  private final DirectSpellChecker checker = new DirectSpellChecker();

  private LuceneRanker(Directory directory) throws IOException {
    searcher = new IndexSearcher(DirectoryReader.open(directory));
    // By default it would correct neither a first letter nor a word of three.
    checker.setMinPrefix(0);
    checker.setMinQueryLength(3);
  }

  /** Indexes the documents, and answers requests until the input ends. */
  public static void main(String[] args) throws IOException {
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    var ranker = new LuceneRanker(index(in));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      out.println(GSON.toJson(ranker.search(GSON.fromJson(line, Request.class))));
    }
  }

  private static Directory index(BufferedReader in) throws IOException {
    Directory directory = new ByteBuffersDirectory();
    try (var writer = new IndexWriter(directory, new IndexWriterConfig(ANALYZER))) {
      for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
        writer.addDocument(document(GSON.fromJson(line, Item.class)));
      }
      writer.forceMerge(1);
    }
    return directory;
  }

  private static Document document(Item item) {
    var document = new Document();
    document.add(new StringField("id", item.id, Store.YES));
    document.add(new TextField(STEMS, item.text, Store.NO));
    document.add(new TextField(WORDS, item.text, Store.NO));
    String title = item.title.replace(" ", "");
    document.add(new StringField(TITLE, title, Store.NO));
    for (int end = 1; end <= title.length(); end++) {
      document.add(new StringField(STARTS, title.substring(0, end), Store.NO));
    }
    return document;
  }

  private List<Map<String, Object>> search(Request request) throws IOException {
    List<Map<String, Object>> hits = new ArrayList<>();
    for (ScoreDoc hit : searcher.search(query(request), request.depth).scoreDocs) {
      hits.add(Map.of("id", searcher.doc(hit.doc).get("id"), "score", hit.score));
    }
    return hits;
  }

  private Query query(Request request) throws IOException {
    switch (request.setup) {
      case "exact":
        return anyWord(request.text, false);
      case "fuzzy":
        return anyWord(request.text, true);
      case "corrected":
        return anyWord(correct(request.text), false);
      case "titles":
        return nearTitles(request);
      default:
        throw new IllegalArgumentException(request.setup + " is not a set-up");
    }
  }

  /** With fuzzy, a stem is allowed one edit from 3 letters and two from 6. */
  private static Query anyWord(String text, boolean fuzzy) throws IOException {
    var any = new BooleanQuery.Builder();
    for (String stem : terms(STEMS, text)) {
      Term term = new Term(STEMS, stem);
      int edits = fuzzy ? Math.min(stem.length() / 3, 2) : 0;
      any.add(edits > 0 ? new FuzzyQuery(term, edits) : new TermQuery(term), Occur.SHOULD);
    }
    return any.build();
  }

  /** Replaces each word that no document has by the spell checker's first choice. */
  private String correct(String text) throws IOException {
    final int choices = 5; // it looks at more words when it is asked for more
    List<String> words = terms(WORDS, text);
    for (int i = 0; i < words.size(); i++) {
      SuggestWord[] suggestions =
          checker.suggestSimilar(
              new Term(WORDS, words.get(i)),
              choices,
              searcher.getIndexReader(),
              SuggestMode.SUGGEST_WHEN_NOT_IN_INDEX);
      if (suggestions.length > 0) {
        words.set(i, suggestions[0].string);
      }
    }
    return String.join(" ", words);
  }

  /**
   * Puts first the titles that are fewest edits from the query, or that start so if it is
   * unfinished. A title within 0 edits matches all three clauses, and one within 2 only the last.
   */
  private Query nearTitles(Request request) throws IOException {
    var any = new BooleanQuery.Builder().add(anyWord(correct(request.text), false), Occur.SHOULD);
    var automata = new LevenshteinAutomata(request.text.replace(" ", ""), true);
    Term field = new Term(request.prefix ? STARTS : TITLE);
    for (int edits = 0; edits <= 2; edits++) {
      Query titles = new AutomatonQuery(field, automata.toAutomaton(edits), Integer.MAX_VALUE);
      any.add(new BoostQuery(titles, TITLE_BOOST), Occur.SHOULD);
    }
    return any.build();
  }

  private static List<String> terms(String field, String text) throws IOException {
    List<String> terms = new ArrayList<>();
    try (TokenStream tokens = ANALYZER.tokenStream(field, text)) {
      CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        terms.add(term.toString());
      }
      tokens.end();
    }
    return terms;
  }
}
