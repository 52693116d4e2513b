package org.riskset.format.html;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Set;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;
import org.jsoup.select.NodeVisitor;
import org.jspecify.annotations.Nullable;
import org.riskset.format.encoding.Encoding;

/**
 * Parses a page as a browser does, and gives the parts of its tables as each of them ends. It keeps
 * only the elements that are still open, and fetches nothing.
 */
final class Page implements Closeable {
  static final Set<String> CELLS = Set.of("td", "th");
  static final Set<String> TABLES = Set.of("table");
  private static final Set<String> PARTS =
      Set.of("td", "th", "tr", "thead", "tbody", "tfoot", "table");

  /**
   * The id of an element that is put after the page. If the page stops inside a table, so does this
   * element; if it stops inside a tag or a comment, this element is never seen.
   */
  private static final String END = "end-of-the-file";

  private static final int DISCARDS_BETWEEN_SWEEPS = 256;

  private final Charset charset;
  private final PageReader text;
  private final Document document;
  private final Iterator<Element> elements;
  private int discarded;
  private @Nullable Element given;
  private boolean whole;

  Page(Path file, Charset charset) throws IOException {
    this.charset = charset;
    try {
      text = new PageReader(Encoding.open(file, charset), "<script id=" + END + "></script>");
      StreamParser parser = new StreamParser(Parser.htmlParser()).parse(text, "");
      document = parser.document();
      elements = parser.iterator();
    } catch (CharacterCodingException | UncheckedIOException undecodable) {
      throw Encoding.notOf(charset, 0);
    }
  }

  /** Returns the next cell, row, group of rows or table, or null at the end of the page. */
  @Nullable Element next() throws IOException {
    if (given != null) {
      discard(given);
    }
    try {
      given = nextPart();
      return given;
    } catch (UncheckedIOException failure) {
      if (failure.getCause() instanceof CharacterCodingException) {
        throw Encoding.notOf(charset, 0);
      }
      throw failure.getCause();
    }
  }

  private @Nullable Element nextPart() {
    while (elements.hasNext()) {
      Element element = elements.next();
      if (PARTS.contains(element.normalName())) {
        return element;
      }
      if (element.nameIs("script") && element.id().equals(END)) {
        whole = enclosing(element, TABLES) == null;
      } else if (!element.nameIs("html") && enclosing(element, CELLS) == null) {
        discard(element);
      }
    }
    return null;
  }

  /** Removes an element that has ended, and everything that ended before it. */
  private void discard(Element element) {
    for (Node open = element; open != null; open = open.parent()) {
      for (Node earlier; (earlier = open.previousSibling()) != null; ) {
        earlier.remove();
      }
    }
    element.remove();
    text.release();
    if (++discarded % DISCARDS_BETWEEN_SWEEPS == 0 && elements instanceof NodeVisitor queue) {
      // jsoup keeps each misnested or stray element until it is told that the document has ended.
      // Telling it early only makes it give out the html element, which is ignored here.
      queue.tail(document, 0);
    }
  }

  /** Returns the nearest ancestor with one of these names. */
  static @Nullable Element enclosing(Element element, Set<String> names) {
    Element ancestor = element.parent();
    while (ancestor != null && !names.contains(ancestor.normalName())) {
      ancestor = ancestor.parent();
    }
    return ancestor;
  }

  /** Roughly how many characters have been parsed. */
  long position() {
    return text.position();
  }

  /** Whether the page, once read to its end, has closed all its tables. */
  boolean isWhole() {
    return whole;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
