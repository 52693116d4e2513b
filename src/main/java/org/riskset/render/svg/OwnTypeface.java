package org.riskset.render.svg;

import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.font.TextAttribute;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.text.AttributedCharacterIterator;
import java.util.Map;
import org.apache.batik.bridge.FontFace;
import org.apache.batik.bridge.FontFamilyResolver;
import org.apache.batik.gvt.font.AWTGVTFont;
import org.apache.batik.gvt.font.GVTFont;
import org.apache.batik.gvt.font.GVTFontFace;
import org.apache.batik.gvt.font.GVTFontFamily;

/** Gives Batik the jar's font whatever it asks for, so that every machine draws the same. */
final class OwnTypeface implements FontFamilyResolver, GVTFontFamily {
  static final OwnTypeface INSTANCE = new OwnTypeface();

  private final Font regular = load(false);
  private final Font bold = load(true);

  private OwnTypeface() {}

  private static Font load(boolean bold) {
    try {
      return Font.createFont(Font.TRUETYPE_FONT, new ByteArrayInputStream(Fonts.file(bold)));
    } catch (FontFormatException | IOException failure) {
      throw new IllegalStateException("The font of charts could not be loaded.", failure);
    }
  }

  @Override
  public GVTFontFamily resolve(String name) {
    return this;
  }

  @Override
  public GVTFontFamily resolve(String name, FontFace face) {
    return this;
  }

  @Override
  public GVTFontFamily loadFont(InputStream in, FontFace face) {
    return this;
  }

  @Override
  public GVTFontFamily getDefault() {
    return this;
  }

  @Override
  public GVTFontFamily getFamilyThatCanDisplay(char character) {
    return this;
  }

  @Override
  public String getFamilyName() {
    return regular.getFamily();
  }

  @Override
  public GVTFontFace getFontFace() {
    return new GVTFontFace(getFamilyName());
  }

  @Override
  public GVTFont deriveFont(float size, AttributedCharacterIterator text) {
    return deriveFont(size, text.getAttributes());
  }

  @Override
  @SuppressWarnings("rawtypes") // as Batik declares it
  public GVTFont deriveFont(float size, Map attributes) {
    boolean heavy =
        attributes.get(TextAttribute.WEIGHT) instanceof Float weight
            && weight > TextAttribute.WEIGHT_MEDIUM;
    return new AWTGVTFont((heavy ? bold : regular).deriveFont(size));
  }

  @Override
  public boolean isComplex() {
    return false;
  }
}
