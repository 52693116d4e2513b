# Writes the synthetic workbooks, web pages and dBase tables in src/test/resources/formats.
# Run it from the project's root, in a UTF-8 locale. It needs the package foreign, LibreOffice,
# Python and StormLib.
folder <- "src/test/resources/formats"
sheets <- file.path(folder, "sheets")
dir.create(sheets, recursive = TRUE, showWarnings = FALSE)

# Workbooks are written as flat OpenDocument XML, which LibreOffice calculates and saves anew.
cell <- function(attributes = "", content = "", style = "Default")
  sprintf('<table:table-cell table:style-name="%s" %s>%s</table:table-cell>', style, attributes, content)
text <- function(..., attributes = "", comment = "")
  cell(paste('office:value-type="string"', attributes), paste0(comment, paste0("<text:p>", c(...), "</text:p>", collapse = "")))
number <- function(x, style = "Default") cell(sprintf('office:value-type="float" office:value="%s"', x), style = style)
date <- function(x, style = "day") cell(sprintf('office:value-type="date" office:date-value="%s"', x), style = style)
flag <- function(x) cell(sprintf('office:value-type="boolean" office:boolean-value="%s"', x), style = "flag")
formula <- function(x) cell(sprintf("table:formula='of:=%s'", x))
blank <- cell()
covered <- "<table:covered-table-cell/>"
row <- function(..., attributes = "") sprintf("<table:table-row %s>%s</table:table-row>", attributes, paste(c(...), collapse = ""))
header <- function(...) row(sapply(c(...), text))
sheet <- function(name, ..., style = "shown")
  sprintf('<table:table table:name="%s" table:style-name="%s">%s</table:table>', name, style, paste0(...))

cell_style <- function(name, kind, parts) sprintf(
  '<number:%2$s-style style:name="N%1$s">%3$s</number:%2$s-style><style:style style:name="%1$s" style:family="table-cell" style:data-style-name="N%1$s"/>',
  name, kind, parts)
month <- '<number:month number:style="long"/><number:text>/</number:text><number:year number:style="long"/>'
day <- paste0('<number:day number:style="long"/><number:text>/</number:text>', month)
clock <- '<number:text> </number:text><number:hours number:style="long"/><number:text>:</number:text><number:minutes number:style="long"/>'
styles <- paste0(
  cell_style("day", "date", day), cell_style("month", "date", month), cell_style("moment", "date", paste0(day, clock)),
  cell_style("padded", "number", '<number:number number:decimal-places="0" number:min-integer-digits="4"/>'),
  cell_style("rounded", "number", '<number:number number:decimal-places="1" number:min-integer-digits="1"/>'),
  cell_style("share", "percentage", '<number:number number:decimal-places="0" number:min-integer-digits="1"/><number:text>%</number:text>'),
  cell_style("flag", "boolean", "<number:boolean/>"),
  '<style:style style:name="bold" style:family="text"><style:text-properties fo:font-weight="bold"/></style:style>',
  '<style:style style:name="shown" style:family="table"><style:table-properties table:display="true"/></style:style>',
  '<style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/></style:style>')
spaces <- c(office = "office:1.0", table = "table:1.0", text = "text:1.0", style = "style:1.0", number = "datastyle:1.0",
            fo = "xsl-fo-compatible:1.0", of = "of:1.2")

save_as <- function(name, extensions, into, ..., zero = "1899-12-30") {
  flat <- file.path(tempdir(), paste0(name, ".fods"))
  writeLines(paste0(
    '<?xml version="1.0" encoding="UTF-8"?><office:document office:version="1.2" ',
    'office:mimetype="application/vnd.oasis.opendocument.spreadsheet" ',
    paste0("xmlns:", names(spaces), '="urn:oasis:names:tc:opendocument:xmlns:', spaces, '"', collapse = " "),
    "><office:automatic-styles>", styles, "</office:automatic-styles><office:body><office:spreadsheet>",
    '<table:calculation-settings><table:null-date table:date-value="', zero, '"/></table:calculation-settings>',
    ..., "</office:spreadsheet></office:body></office:document>"), flat)
  for (extension in extensions) {
    system2("soffice", c(paste0("-env:UserInstallation=file://", tempdir(), "/profile"), "--headless",
                         "--convert-to", extension, "--outdir", into, flat), env = "LD_LIBRARY_PATH=")
  }
}

# The table that FileFormatsTest reads from every format.
save_as("table", c("xls", "ods", "html"), folder, sheet(
  "visits", header("id", "at", "dose", "note"),
  row(text("007"), date("2020-03-31"), number(12), text("São João")),
  row(text("p2"), date("1999-12-01"), number(-0.25), text('a, b; "c"')),
  row(text("p3"), date("2021-01-02"), blank, text("=1+1")),
  row(text("p4"), date("2022-02-28"), number(1500), text("two", "lines"))))
foreign::write.dbf(data.frame(
  id = c("007", "p2", "p3", "p4"),
  at = as.Date(c("2020-03-31", "1999-12-01", "2021-01-02", "2022-02-28")),
  dose = c(12, -0.25, NA, 1500),
  note = iconv(c("São João", 'a, b; "c"', "=1+1", "two\nlines"), "UTF-8", "windows-1252")),
  file.path(folder, "table.dbf"))

# StormLib has PKWARE's compression, which DATASUS applies to all that follows the header.
system2("python3", c("-", file.path(folder, c("table.dbf", "table.dbc"))), input = c(
  "import ctypes, sys",
  "table = open(sys.argv[1], 'rb').read()",
  "header = int.from_bytes(table[8:10], 'little')",
  "packed, size = ctypes.create_string_buffer(len(table)), ctypes.c_int(len(table))",
  "ctypes.CDLL('libstorm.so.9').SCompImplode(packed, ctypes.byref(size), table[header:], len(table) - header)",
  "open(sys.argv[2], 'wb').write(table[:header] + bytes(4) + packed.raw[:size.value])"))

ward <- paste0(
  sheet("Ward",
    row(text("A synthetic ward", attributes = 'table:number-columns-spanned="3"'), covered, covered),
    header("id", "room", "in", "month", "x", "flag", "result", "note"),
    row(number(42, "padded"), text("A", attributes = 'table:number-rows-spanned="3"'), date("2020-01-02"),
        date("2020-03-01", "month"), cell('office:value-type="percentage" office:value="0.35"', style = "share"), flag("true"),
        formula("1+1"), text('three<text:s text:c="3"/>spaces', comment = "<office:annotation><text:p>A comment</text:p></office:annotation>")),
    row(number(43, "padded"), covered, date("2020-01-16T10:30:00", "moment"), blank, number(61.25, "rounded"), flag("false"),
        formula("1/0"), formula('"a"&amp;"b"'), attributes = 'table:visibility="collapse"'),
    row(blank, covered),
    row(number(44, "padded"), text("B"), date("2020-02-29"), blank, number(7), number(7), formula('""'),
        text('São <text:span text:style-name="bold">João</text:span> – 5 µg'))),
  sheet("Codes", header("code", "meaning"), row(number(1), text("dead")), style = "hidden"),
  sheet("Later", header("id", "room", "in"), row(number(45, "padded"), text("C"), date("2021-05-06"))))
save_as("ward", c("xlsx", "xls", "ods"), sheets, ward)
save_as("ward-1904", c("xlsx", "xls", "ods"), sheets, ward, zero = "1904-01-01")
# LibreOffice leaves hidden rows out of a web page.
ward <- sub('table:visibility="collapse"', "", ward)
save_as("ward", "html", sheets, ward)
save_as("ward-1904", "html", sheets, ward, zero = "1904-01-01")
save_as("zero-results", c("xls", "ods"), sheets, sheet("Ward", header("id", "days", "dead"), paste(sapply(2:4, function(i)
  row(text(paste0("p", i)), formula("SUM([.D1:.D9])-0"), formula(sprintf('IF([.A%s]="x";1;0)', i)))), collapse = "")))
