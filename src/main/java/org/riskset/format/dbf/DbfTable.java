package org.riskset.format.dbf;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Line;
import org.riskset.format.RowSource;

/** A table's records as rows. A row's number is its record's. */
public final class DbfTable implements RowSource {
  private static final int MOST_NAMED = 10;

  /** Opens the bytes that follow the header. */
  public interface Body {
    InputStream open() throws IOException;
  }

  private final DbfHeader header;
  private final Body body;
  private final Charset charset;
  private final List<Message> notes;

  private DbfTable(DbfHeader header, Body body, Charset charset, List<Message> notes) {
    this.header = header;
    this.body = body;
    this.charset = charset;
    this.notes = notes;
  }

  /**
   * Makes a first pass, which checks that the table is whole and finds its code page.
   *
   * @param given the mapping's encoding, which overrides the table's own
   */
  public static DbfTable read(DbfHeader header, Body body, @Nullable Charset given)
      throws IOException {
    CodePage codePage = new CodePage();
    header.fields().stream()
        .map(DbfField::nameBytes)
        .forEach(name -> codePage.see(name, 0, name.length));
    int deleted = 0;
    Map<DbfField, Integer> starred = new LinkedHashMap<>();
    try (DbfRecords records = new DbfRecords(header, body.open())) {
      while (records.next()) {
        deleted += records.isDeleted() ? 1 : 0;
        for (DbfField field : records.isDeleted() ? List.<DbfField>of() : header.fields()) {
          if (field.isText()) {
            codePage.see(records.bytes(), field.offset(), field.end());
          } else if (field.isStarred(records.bytes())) {
            starred.merge(field, 1, Integer::sum);
          }
        }
      }
    }
    Charset charset = given == null ? codePage.decide(header.language()) : given;
    return new DbfTable(header, body, charset, describe(header, charset, deleted, starred));
  }

  private static List<Message> describe(
      DbfHeader header, Charset charset, int deleted, Map<DbfField, Integer> starred) {
    List<Message> notes = new ArrayList<>();
    if (deleted > 0) {
      notes.add(
          Message.of("Records that are marked as deleted, and were passed over: %s.", deleted));
    }
    if (!starred.isEmpty()) {
      notes.add(
          Message.of(
              "Numbers written as asterisks, which were left blank: %s. That is how R writes a missing value, and dBase a number too wide for its column.",
              listed(
                  starred.keySet(),
                  field -> quote(field.name(charset)) + " (" + starred.get(field) + ")")));
    }
    List<DbfField> memos = header.fields().stream().filter(DbfField::isMemo).toList();
    if (!memos.isEmpty()) {
      notes.add(
          Message.of(
              "Memo and binary columns, which were not read: %s.",
              listed(memos, field -> quote(field.name(charset)))));
    }
    return notes;
  }

  private static Message listed(Collection<DbfField> fields, Function<DbfField, String> label) {
    return Message.list(
        fields.stream()
            .limit(MOST_NAMED)
            .map(field -> Message.of("%s", label.apply(field)))
            .toList(),
        fields.size());
  }

  @Override
  public void read(Predicate<Line> action) {
    DbfCells cells = new DbfCells(header.fields(), charset);
    try (DbfRecords records = new DbfRecords(header, body.open())) {
      while (records.next()) {
        Line line = records.isDeleted() ? null : cells.line(records.number(), records.bytes());
        if (line != null && line.filled() > 0 && !action.test(line)) {
          return;
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public boolean declaresHeader() {
    return true;
  }

  @Override
  public List<DeclaredColumn> declaredColumns() {
    return header.fields().stream()
        .filter(DbfField::isRead)
        .map(field -> new DeclaredColumn(field.name(charset), "", Map.of()))
        .toList();
  }

  @Override
  public boolean isRectangular() {
    return false;
  }

  @Override
  public @Nullable Character impliedDecimal() {
    return null;
  }

  @Override
  public Message description() {
    return Message.of("Read as a dBase table in %s.", charset.name());
  }

  @Override
  public List<Message> notes() {
    return notes;
  }
}
