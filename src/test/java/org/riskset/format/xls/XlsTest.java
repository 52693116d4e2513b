package org.riskset.format.xls;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.poi.hssf.model.HSSFFormulaParser;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.Record;
import org.apache.poi.hssf.record.crypto.Biff8EncryptionKey;
import org.apache.poi.hssf.usermodel.HSSFFormulaEvaluator;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.crypt.Decryptor;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.format.CellType;
import org.riskset.format.SavedFile;

class XlsTest {
  @TempDir Path folder;

  private static HSSFWorkbook book() {
    HSSFWorkbook book = new HSSFWorkbook();
    book.createSheet("Empty");
    HSSFSheet sheet = book.createSheet("Ward");
    sheet.createRow(0).createCell(0).setCellValue("id");
    sheet.getRow(0).createCell(1).setCellValue("x");
    sheet.createRow(1).createCell(0).setCellValue("p1");
    sheet.getRow(1).createCell(1).setCellValue(5);
    return book;
  }

  private SavedFile saved(HSSFWorkbook book) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    book.write(out);
    return SavedFile.of(folder, out.toByteArray());
  }

  private SavedFile compound(String stream, byte[] content) throws IOException {
    try (POIFSFileSystem file = new POIFSFileSystem()) {
      file.createDocument(new ByteArrayInputStream(content), stream);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      file.writeFilesystem(out);
      return SavedFile.of(folder, out.toByteArray());
    }
  }

  /** A workbook of one sheet, which has just these records. */
  private SavedFile ofRecords(List<Record> records) throws IOException {
    BOFRecord start = BOFRecord.createSheetBOF();
    start.setType(BOFRecord.TYPE_WORKBOOK);
    BoundSheetRecord sheet = new BoundSheetRecord("Ward");
    List<Record> all = new ArrayList<>(List.of(start, sheet, EOFRecord.instance));
    sheet.setPositionOfBof(all.stream().mapToInt(Record::getRecordSize).sum());
    all.add(BOFRecord.createSheetBOF());
    all.addAll(records);
    all.add(EOFRecord.instance);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    all.forEach(record -> out.writeBytes(record.serialize()));
    return compound("Workbook", out.toByteArray()).with("{'header': false}");
  }

  private static Record number(int row, int column, double value) {
    NumberRecord cell = new NumberRecord();
    cell.setRow(row);
    cell.setColumn((short) column);
    cell.setValue(value);
    return cell;
  }

  /** Long strings of both widths make the shared strings run over many continuation records. */
  @Test
  void whatAnotherProgramWritesIsReadBack() throws IOException {
    Random random = new Random(97);
    for (int trial = 0; trial < 10; trial++) {
      HSSFWorkbook book = book();
      List<String> expected = new ArrayList<>(List.of("p1|5"));
      for (int index = 2; index < 60; index += 1 + random.nextInt(2)) {
        String id =
            index + List.of("é", "Ж", "a").get(random.nextInt(3)).repeat(random.nextInt(3000));
        int eighths = 2 * random.nextInt(10_000) - 9_999;
        HSSFRow row = book.getSheet("Ward").createRow(index);
        row.createCell(0).setCellValue(id);
        row.createCell(1).setCellValue(eighths / 8.0);
        expected.add(id + "|" + eighths / 8.0);
      }
      assertThat(saved(book).rows()).isEqualTo(expected);
    }
  }

  @Test
  void cellsInAnyOrderGiveRowsInOrder() throws IOException {
    List<Record> cells = new ArrayList<>();
    IntStream.range(0, 6000).forEach(i -> cells.add(number(i / 2, i % 2, i)));
    Collections.shuffle(cells, new Random(1));
    assertThat(ofRecords(cells).rows())
        .isEqualTo(IntStream.range(0, 3000).mapToObj(i -> 2 * i + "|" + (2 * i + 1)).toList());
  }

  @Test
  void theNumbersThatAChartKeepsAreNotCells() throws IOException {
    BOFRecord chart = BOFRecord.createSheetBOF();
    chart.setType(BOFRecord.TYPE_CHART);
    List<Record> records =
        List.of(number(0, 0, 1), chart, number(0, 0, 9), EOFRecord.instance, number(1, 0, 2));
    assertThat(ofRecords(records).rows()).containsExactly("1", "2");
  }

  @Test
  void aMissingSharedStringIsNotABlank() throws IOException {
    ofRecords(List.of(number(0, 1, 1), new LabelSSTRecord())).isRefused("damaged");
  }

  @Test
  void aFormulaIsAProblemUntilItHasBeenCalculated() throws IOException {
    HSSFWorkbook book = book();
    book.getSheet("Ward").getRow(1).createCell(1).setCellFormula("2*3");
    assertThat(saved(book).lines().get(0).type(1)).isEqualTo(CellType.UNCALCULATED);
    HSSFFormulaEvaluator.evaluateAllFormulaCells(book);
    assertThat(saved(book).rows()).containsExactly("p1|6");
    book.getSheet("Ward").getRow(1).getCell(0).setCellFormula("\"p\"&2");
    book.getSheet("Ward").getRow(1).getCell(1).setCellFormula("\"\"");
    HSSFFormulaEvaluator.evaluateAllFormulaCells(book);
    assertThat(saved(book).rows()).containsExactly("p2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      IF(A1="",0,(B1-C1)/7)          | true
      -ROUND(SUM(A1:A9),0)           | true
      IF(A1="Sim",IF(B1>2,1,2),0)    | true
      IF(A1="","",B1-C1)             | false
      IF(A1>0,1,IF(B1>0,"a"&B1,0))   | false
      +A1                            | false
      VLOOKUP(A1,B1:C9,2,FALSE)      | false
      """)
  void aFormulaIsNumericOnlyIfNoBranchCanGiveText(String formula, boolean numeric) {
    FormulaRecord cell = new FormulaRecord();
    cell.setParsedExpression(HSSFFormulaParser.parse(formula, book()));
    assertThat(new FormulaResults().isNumeric(cell)).isEqualTo(numeric);
  }

  private SavedFile encrypted(String password) throws IOException {
    Biff8EncryptionKey.setCurrentUserPassword(password);
    try {
      return saved(book());
    } finally {
      Biff8EncryptionKey.setCurrentUserPassword(null);
    }
  }

  @Test
  void aPasswordIsRefusedUnlessItOnlyProtectsTheStructure() throws IOException {
    encrypted("secret").isRefused("has a password");
    assertThat(encrypted(Decryptor.DEFAULT_PASSWORD).rows()).containsExactly("p1|5");
  }

  @Test
  void otherFilesInTheSameContainerAreRefusedByName() throws IOException {
    byte[] excel95 = HexFormat.of().parseHex("09080800000505000000000000000000");
    compound("Book", excel95).isRefused("Excel 95 or older");
    SavedFile.of(folder, excel95).isRefused("Excel 95 or older");
    compound("EncryptedPackage", excel95).isRefused("has a password");
    compound("WordDocument", excel95).isRefused("Word document");
    compound("PowerPoint Document", excel95).isRefused("not a workbook");
  }
}
