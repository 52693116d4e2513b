package org.riskset.format.dataset.display;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SAS's formats. They alone tell a date from a number, and days from seconds. */
public final class SasFormats {
  /** Some writers leave the width and the decimals in the name. */
  private static final Pattern NAME_AND_WIDTH = Pattern.compile("(.*?)(\\d{0,3})(\\.\\d{0,3})?");

  private record Family(Pattern names, Display display) {
    Family(String names, Display display) {
      this(Pattern.compile(names), display);
    }

    Family(String names, TimeScale scale, Period period) {
      this(names, new Display.Dates(scale, period));
    }
  }

  /** The first that matches applies. A name with DF starts with a language, as in PTGDFDD. */
  private static final List<Family> FAMILIES =
      List.of(
          new Family(
              "MONYY|YYMON|(MMYY|YYMM)[CDNPS]?|[A-Z]{3}DFMY|NLDATEYM[LMS]?",
              TimeScale.DAYS, Period.MONTH),
          new Family("YYQR?[CDNPS]?|NLDATEYQ[LMS]?", TimeScale.DAYS, Period.QUARTER),
          new Family("YEAR|NLDATEYR", TimeScale.DAYS, Period.YEAR),
          new Family(
              "DATE|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?|(E|B|IS|ND)8601DA|(WEEK|WORD)DAT[EX]|NLDATE[A-Z]*"
                  + "|[A-Z]{3}DF(DD|DE|DN|DWN|MN|WDX|WKX)|DAY|DOWNAME|WEEKDAY|(YY)?WEEK[UVW]|MONTH|MONNAME"
                  + "|QTRR?|JULDAY|JULIAN|PDJUL[GI]|MINGUO|NENGO|HDATE|HEBDATE",
              TimeScale.DAYS, Period.DAY),
          new Family("DTMONYY|NLDATMYM[LMS]?", TimeScale.SECONDS, Period.MONTH),
          new Family("DTYYQC|NLDATMYQ[LMS]?", TimeScale.SECONDS, Period.QUARTER),
          new Family("DTYEAR|NLDATMYR", TimeScale.SECONDS, Period.YEAR),
          new Family("(E|B|IS|ND)8601D[XZ]", TimeScale.SECONDS, Period.INSTANT),
          new Family(
              "DATETIME|DATEAMPM|MDYAMPM|DTDATE|DTWKDATX|DTWEEKV|(E|B|IS|ND)8601(DT|DN|LX)|NLDATM[A-Z]*|[A-Z]{3}DFDT",
              TimeScale.SECONDS, Period.DAY),
          new Family(
              "TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|(E|B|IS|ND)8601(TM|TX|TZ|LZ)|NLTIME|NLTIMAP",
              new Display.Time()));

  private SasFormats() {}

  /** Returns the display of a numeric variable, given its format's name and width. */
  public static Display display(String format, int width) {
    Matcher parts = NAME_AND_WIDTH.matcher(format.strip().toUpperCase(Locale.ROOT));
    String name = parts.matches() ? parts.group(1) : "";
    if (name.equals("Z")) {
      return new Display.Figures(
          parts.group(2).isEmpty() ? width : Integer.parseInt(parts.group(2)));
    }
    return FAMILIES.stream()
        .filter(family -> family.names().matcher(name).matches())
        .map(Family::display)
        .findFirst()
        .orElse(Display.Figures.UNPADDED);
  }
}
