package org.riskset.format.xlsx;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML file inside a workbook, read from element to element in bounded memory. */
final class XmlPart implements Closeable {
  private static final int LONGEST_TEXT = 1 << 20;
  private static final int LONGEST_TOKEN = 4 << 20;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final InputStream in;
  private final XMLStreamReader xml;
  private long tokenBytes;

  XmlPart(InputStream part) throws IOException {
    in =
        new FilterInputStream(part) {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            tokenBytes += count;
            if (tokenBytes > LONGEST_TOKEN) {
              throw new IOException("A tag is too long");
            }
            return count;
          }
        };
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(InputFactoryImpl.P_LAZY_PARSING, false);
    try {
      xml = factory.createXMLStreamReader(in);
    } catch (XMLStreamException malformed) {
      throw new IOException(malformed);
    }
  }

  private int advance() throws IOException {
    try {
      tokenBytes = 0;
      return xml.next();
    } catch (XMLStreamException malformed) {
      throw new IOException(malformed);
    }
  }

  /** Moves to the next element. Returns false once the named parent or the part has ended. */
  boolean nextWithin(String parent) throws IOException {
    while (true) {
      int event = advance();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
      if (event == XMLStreamConstants.END_DOCUMENT
          || (event == XMLStreamConstants.END_ELEMENT && is(parent))) {
        return false;
      }
    }
  }

  boolean next() throws IOException {
    return nextWithin("");
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** Returns a blank if the attribute is absent. */
  String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  boolean flag(String name) {
    return attribute(name).equals("1") || attribute(name).equals("true");
  }

  /** The text of the present element, which has no children. */
  String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int event = advance(); event != XMLStreamConstants.END_ELEMENT; event = advance()) {
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        append(text, xml.getText());
      }
    }
    return text.toString();
  }

  /** Joins the runs of a rich-text string, without its phonetic guide. */
  String richText() throws IOException {
    String parent = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    while (nextWithin(parent)) {
      phonetic |= is("rPh");
      if (is("t") && !phonetic) {
        append(text, text());
      }
    }
    return unescape(text.toString());
  }

  private static void append(StringBuilder text, String more) throws IOException {
    if (text.append(more).length() > LONGEST_TEXT) {
      throw new IOException("A cell is too long");
    }
  }

  /** A character that XML cannot hold is stored as {@code _xHHHH_}. */
  static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code -> Matcher.quoteReplacement("" + (char) Integer.parseInt(code.group(1), 16)))
        : text;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
