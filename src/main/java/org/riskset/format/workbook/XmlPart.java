package org.riskset.format.workbook;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.riskset.format.file.MeteredInput;

/** One XML file inside a workbook, read from element to element in bounded memory. */
public final class XmlPart implements Closeable {
  private static final int LONGEST_TEXT = 1 << 20;
  private static final int DEEPEST = 200;

  private final MeteredInput in;
  private final XMLStreamReader xml;
  private int depth;

  public XmlPart(InputStream part) throws IOException {
    in = new MeteredInput(part);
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
      in.startToken();
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT && ++depth > DEEPEST) {
        throw new IOException("Elements are nested too deeply");
      }
      depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
      return event;
    } catch (XMLStreamException malformed) {
      throw new IOException(malformed);
    }
  }

  /** Moves to the next element. Returns false once the named parent or the part has ended. */
  public boolean nextWithin(String parent) throws IOException {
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

  public boolean next() throws IOException {
    return nextWithin("");
  }

  /** The depth of the present element. The root's is 1. */
  public int depth() {
    return depth;
  }

  /** Moves to the next element. Returns false once the open element at this depth has ended. */
  public boolean nextBelow(int parent) throws IOException {
    return nextBelow(parent, null);
  }

  /** Moves as {@link #nextBelow(int)} does, and appends the text that it passes. */
  public boolean nextBelow(int parent, @Nullable StringBuilder text) throws IOException {
    while (depth >= parent) {
      int event = advance();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
      if (text != null
          && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
        append(text, xml.getText());
      }
    }
    return false;
  }

  /** Moves past the present element and all that it holds. */
  public void skip() throws IOException {
    int own = depth;
    while (depth >= own) {
      advance();
    }
  }

  /** Roughly how many bytes precede the present element. */
  public long position() {
    return in.position();
  }

  public boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** Returns a blank if the attribute is absent. */
  public String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  /** Whether an attribute of this name, in any namespace, has this value. */
  public boolean hasAttribute(String name, String value) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name) && xml.getAttributeValue(i).equals(value)) {
        return true;
      }
    }
    return false;
  }

  public boolean flag(String name) {
    return attribute(name).equals("1") || attribute(name).equals("true");
  }

  /** The text of the present element, which has no children. */
  public String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int event = advance(); event != XMLStreamConstants.END_ELEMENT; event = advance()) {
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        append(text, xml.getText());
      }
    }
    return text.toString();
  }

  /** Appends to a cell's text, which has a limit. */
  public static void append(StringBuilder text, String more) throws IOException {
    if (text.append(more).length() > LONGEST_TEXT) {
      throw new IOException("A cell is too long");
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
