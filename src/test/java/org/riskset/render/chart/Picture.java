package org.riskset.render.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.font.FontRenderContext;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.riskset.Client;
import org.riskset.render.svg.Fonts;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/**
 * A drawing, or a part of one, read back as a reader would: by its shapes and its ticks' labels.
 */
record Picture(Element element) {
  private static final Pattern COMMAND = Pattern.compile("([A-Za-z])([^A-Za-z]*)");
  private static final Font REGULAR = font(false);
  private static final Font BOLD = font(true);

  /** Converts pixels to an axis's values. */
  record Scale(double pixel, double value, double perPixel) {
    double at(double place) {
      return value + (place - pixel) * perPixel;
    }
  }

  static Picture of(Client cohort, String question) {
    Client.Reply reply = cohort.get("analyses/" + question + "&format=svg");
    assertThat(reply.status()).as(reply::text).isEqualTo(200);
    return of(reply.text());
  }

  static Picture of(String svg) {
    try {
      return new Picture(
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(new InputSource(new StringReader(svg)))
              .getDocumentElement());
    } catch (IOException | ParserConfigurationException | SAXException failure) {
      throw new AssertionError(svg, failure);
    }
  }

  private static Font font(boolean bold) {
    try {
      Fonts.doWithoutSystemFonts();
      return Font.createFont(Font.TRUETYPE_FONT, new ByteArrayInputStream(Fonts.file(bold)));
    } catch (IOException | FontFormatException failure) {
      throw new AssertionError(failure);
    }
  }

  List<Picture> all(String tag) {
    NodeList found = element.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength())
        .mapToObj(i -> new Picture((Element) found.item(i)))
        .toList();
  }

  String attribute(String name) {
    return element.getAttribute(name);
  }

  double number(String name) {
    return Double.parseDouble(attribute(name));
  }

  List<Picture> parts(String name) {
    return all("*").stream().filter(part -> part.attribute("data-part").equals(name)).toList();
  }

  Picture part(String name, int index) {
    return parts(name).get(index);
  }

  List<String> texts() {
    return all("text").stream().map(text -> text.element.getTextContent()).toList();
  }

  /** Its text, with wrapped lines joined again. */
  String words() {
    return String.join(" ", texts());
  }

  /** The corners of each of its unbroken lines and areas. */
  List<List<Point2D>> shapes() {
    List<List<Point2D>> shapes = new ArrayList<>();
    for (Picture path : element.getTagName().equals("path") ? List.of(this) : all("path")) {
      Point2D at = new Point2D.Double();
      for (MatchResult command : COMMAND.matcher(path.attribute("d")).results().toList()) {
        if (command.group(1).equals("M")) {
          shapes.add(new ArrayList<>());
        }
        if (!command.group(1).equals("Z")) {
          at =
              moved(
                  at,
                  command.group(1),
                  Stream.of(command.group(2).split(" "))
                      .mapToDouble(Double::parseDouble)
                      .toArray());
          shapes.get(shapes.size() - 1).add(at);
        }
      }
    }
    return shapes;
  }

  private static Point2D moved(Point2D from, String command, double[] numbers) {
    double last = numbers[numbers.length - 1];
    return switch (command) {
      case "M", "L" -> new Point2D.Double(numbers[0], last);
      case "H" -> new Point2D.Double(last, from.getY());
      case "V" -> new Point2D.Double(from.getX(), last);
      case "h" -> new Point2D.Double(from.getX() + last, from.getY());
      case "v" -> new Point2D.Double(from.getX(), from.getY() + last);
      default -> new Point2D.Double(from.getX() + numbers[numbers.length - 2], from.getY() + last);
    };
  }

  /** The box around each shape. */
  List<Rectangle2D> boxes() {
    List<Rectangle2D> boxes = new ArrayList<>();
    for (List<Point2D> shape : shapes()) {
      Rectangle2D box = new Rectangle2D.Double(shape.get(0).getX(), shape.get(0).getY(), 0, 0);
      shape.forEach(box::add);
      boxes.add(box);
    }
    return boxes;
  }

  static double figure(String label) {
    return Double.parseDouble(label.replace('−', '-').replaceAll("[,%]", ""))
        / (label.endsWith("%") ? 100 : 1);
  }

  Scale upright(int plot) {
    return part("y-axis", plot).scale(Point2D::getY, Picture::figure);
  }

  /** An upright axis of ratios, as their logarithms. */
  Scale logarithmic(int plot) {
    return part("y-axis", plot).scale(Point2D::getY, label -> Math.log(figure(label)));
  }

  Scale across(int plot, ToDoubleFunction<String> reading) {
    return part("x-axis", plot).scale(Point2D::getX, reading);
  }

  /** Reads an axis from its first and last ticks, and checks that the others agree. */
  private Scale scale(ToDoubleFunction<Point2D> place, ToDoubleFunction<String> reading) {
    double[] pixels =
        shapes().stream().mapToDouble(tick -> place.applyAsDouble(tick.get(0))).toArray();
    double[] values = texts().stream().mapToDouble(reading).toArray();
    int last = values.length - 1;
    Scale scale =
        new Scale(pixels[0], values[0], (values[last] - values[0]) / (pixels[last] - pixels[0]));
    for (int tick = 0; tick <= last; tick++) {
      assertThat(Math.abs((scale.at(pixels[tick]) - values[tick]) / scale.perPixel()))
          .isLessThan(0.2);
    }
    return scale;
  }

  /** Where a text's letters may be, by Java's own measure of the font. */
  Rectangle2D inked() {
    float size = attribute("font-size").isEmpty() ? 13 : (float) number("font-size");
    double width =
        (attribute("font-weight").isEmpty() ? REGULAR : BOLD)
            .deriveFont(size)
            .getStringBounds(element.getTextContent(), new FontRenderContext(null, true, true))
            .getWidth();
    String anchor = attribute("text-anchor");
    double left =
        number("x") - (anchor.equals("end") ? width : anchor.equals("middle") ? width / 2 : 0);
    return new Rectangle2D.Double(left, number("y") - 0.88 * size, width, 1.1 * size);
  }

  /** Says what overlaps, what leaves the picture, and what is too small to read. */
  List<String> faults() {
    Rectangle2D frame = new Rectangle2D.Double(0, 0, number("width"), number("height"));
    List<String> texts = texts();
    List<Rectangle2D> boxes = all("text").stream().map(Picture::inked).toList();
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < boxes.size(); i++) {
      if (!frame.contains(boxes.get(i)) || boxes.get(i).getHeight() < 13) {
        faults.add("clipped or tiny: " + texts.get(i));
      }
      for (int other = 0; other < i; other++) {
        if (boxes.get(i).intersects(boxes.get(other))) {
          faults.add(texts.get(i) + " overlaps " + texts.get(other));
        }
      }
    }
    shapes().stream()
        .flatMap(List::stream)
        .filter(corner -> frame.outcode(corner) != 0)
        .forEach(corner -> faults.add("outside: " + corner));
    return faults;
  }
}
