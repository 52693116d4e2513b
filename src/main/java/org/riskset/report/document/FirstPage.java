package org.riskset.report.document;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.report.institution.Institution;
import org.riskset.report.institution.Logo;

/**
 * The page for a director, which opens an edition.
 *
 * @param logoText what stands for the logo, for a reader who cannot see it
 * @param dateline the edition's number and dates
 * @param source the section that the tiles come from, and what it counts
 * @param notes what the page leaves out, and where the reader finds it
 */
public record FirstPage(
    Institution institution,
    String logoText,
    String title,
    String subtitle,
    String dateline,
    List<Tile> tiles,
    String source,
    List<Passage> passages,
    @Nullable Figure figure,
    String notes) {

  private static final double TILE_PADDING = 6;
  private static final int MOST_TILES_IN_A_ROW = 4;
  private static final double LOGO_WIDTH = 150;
  private static final double LOGO_HEIGHT = 40;

  /** The space under the letterhead, and over the tiles. */
  private static final double GAP = 10;

  /** What Word or the PDF renderer may need beyond our own measure. */
  private static final double SLACK = 26;

  /** A headline figure. {@code change} is empty if there is nothing to compare it with. */
  public record Tile(String label, String value, String change) {}

  /** Some sentences or paragraphs under a title. */
  public record Passage(String title, List<String> paragraphs) {}

  public boolean hasLetterhead() {
    return !institution.name().isEmpty() || institution.logo() != null;
  }

  /** The logo's width on paper, in points. */
  public double logoWidth() {
    Logo logo = institution.logo();
    return logo == null
        ? 0
        : Math.max(1, Math.min(LOGO_WIDTH, LOGO_HEIGHT * logo.width() / logo.height()));
  }

  public double logoHeight() {
    Logo logo = institution.logo();
    return logo == null
        ? 0
        : Math.max(1, Math.min(LOGO_HEIGHT, LOGO_WIDTH * logo.height() / logo.width()));
  }

  public long logoWidthInPixels() {
    return Paper.pixels(logoWidth());
  }

  public long logoHeightInPixels() {
    return Paper.pixels(logoHeight());
  }

  /** Whether the title is set smaller, so as not to take up the page. */
  public boolean hasLongTitle() {
    return Paper.TITLE.lines(title, Paper.WIDTH) > 2;
  }

  /** The tiles in one row, or else in two. */
  public List<List<Tile>> rows() {
    int first = tiles.size() <= MOST_TILES_IN_A_ROW ? tiles.size() : (tiles.size() + 1) / 2;
    return Stream.of(tiles.subList(0, first), tiles.subList(first, tiles.size()))
        .filter(row -> !row.isEmpty())
        .toList();
  }

  /** Whether it fits on one sheet of A4. */
  public boolean fits() {
    double height =
        letterheadHeight()
            + (hasLongTitle() ? Paper.LONG_TITLE : Paper.TITLE).height(title)
            + Paper.TEXT.height(subtitle)
            + Paper.TEXT.height(dateline)
            + rows().stream().mapToDouble(FirstPage::height).sum()
            + Paper.NOTE.height(source)
            + passages.stream().mapToDouble(FirstPage::height).sum()
            + Paper.NOTE.height(notes);
    if (figure != null) {
      Document.Caption caption = figure.caption();
      height +=
          GAP + figure.height() + Paper.CAPTION.height(caption.label() + " " + caption.text());
    }
    return height <= Paper.HEIGHT - SLACK;
  }

  private double letterheadHeight() {
    double name = Paper.INSTITUTION.height(institution.name(), Paper.WIDTH - logoWidth() - 2 * GAP);
    return hasLetterhead() ? 2 * GAP + Math.max(logoHeight(), name) : 0;
  }

  private static double height(List<Tile> row) {
    double width = Paper.WIDTH / row.size() - 2 * TILE_PADDING - 4;
    return GAP
        + 2 * TILE_PADDING
        + row.stream()
            .mapToDouble(
                tile ->
                    Paper.TILE_VALUE.height(tile.value(), width)
                        + Paper.TILE_LABEL.height(tile.label(), width)
                        + Paper.TILE_CHANGE.height(tile.change(), width))
            .max()
            .orElse(0);
  }

  private static double height(Passage passage) {
    return Paper.HEADING.height(passage.title())
        + passage.paragraphs().stream().mapToDouble(Paper.TEXT::height).sum();
  }
}
