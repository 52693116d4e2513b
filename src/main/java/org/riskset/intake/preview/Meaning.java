package org.riskset.intake.preview;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.intake.sheet.Spelling;

/**
 * What columns are usually called, in English, in Portuguese and in CDISC's data sets. The likelier
 * names come first.
 */
enum Meaning {
  PATIENT(
      "usubjid|subjid|(patient|subject|case|doente|paciente|utente)(id|no|number)?|id|(id|n|no|num|numero|cod|codigo)(do|de)?(doente|paciente|utente|processo)|mrn|nhc|prontuario|processo|caso|pid|.*_id"),
  STATUS(
      "status|estado|cnsr|dead|died|fustat|outcome|desfecho|evolucao|situacao|event|evento|death|obito|censored|censor|censura|cens|delta|.*status|estado.*"),
  BORN(".*(born|birth|nasc).*|dob|dn"),
  DEATH("(date|data|dt)?(of|de|do)?(death|died|obito|morte)(date|dt)?"),
  ENTRY(
      "entry|entered|entrada|startdt|in|.*(entry|entrada|accept|enrol|admis|admit|intern|confirm|diagn|inclus|random|notific|start|inicio).*|ini"),
  END(
      "end|adt|out|.*(lastseen|lastcontact|lastvisit|lastfollow|ultim|ended|enddate|dateend|exit|saida|fim|followup|encerra|evolu).*|stop"),
  DURATION(
      "time|tempo|futime|followup|seguimento|aval|survival|sobrevida|sobrevivencia|duration|duracao|os|.*time|tempo.*|days|dias|weeks|semanas|months|meses|years|anos"),
  LATE_ENTRY("entered|entry|entrada|entrytime"),
  START("start|tstart|time1|t0|inicio|ini|from|in"),
  STOP("stop|tstop|time2|t1|end|fim|to|out"),
  VISIT(
      "day|dia|at|visitday|date|data|.*(visit|consulta|colheita|coleta|exame|sample).*|seen|week|month|time|tempo"),
  AFTER("lastfree|after|left|lower|lastnegative"),
  SITE("site|siteid|centre|center|centro|hospital"),
  DATE(
      "(date|data|dt).*|.*(date|dt)|born|birth|nascimento|accepted|lastseen|transplanted|confirmed|ended"),
  /** Not to be proposed as covariates: they identify, or they follow from the outcome. */
  UNFIT(
      "name|nome.*|.*name|address|morada|endereco|phone|telefone|email|notes?|notas|obs.*|evntdesc|src.*|param.*");

  @SuppressWarnings("ImmutableEnumChecker") // the list is unmodifiable
  private final List<Pattern> names;

  Meaning(String alternatives) {
    names = Arrays.stream(alternatives.split("\\|(?![^(]*\\))", -1)).map(Pattern::compile).toList();
  }

  boolean fits(String column) {
    return rank(column) < names.size();
  }

  private int rank(String column) {
    String folded = Spelling.foldName(column).replaceAll("[^a-z0-9]", "");
    return IntStream.range(0, names.size())
        .filter(
            i ->
                names.get(i).matcher(folded).matches()
                    || names.get(i).matcher(Spelling.fold(column)).matches())
        .findFirst()
        .orElse(names.size());
  }

  /** The likeliest of some columns, if any fits. */
  Optional<Column> among(Stream<Column> columns) {
    return columns
        .filter(column -> fits(column.name))
        .min(Comparator.comparingInt(column -> rank(column.name)));
  }
}
