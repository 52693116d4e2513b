package org.riskset.intake.profile;

import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.riskset.format.Spelling;
import org.riskset.intake.result.Problem;

/** What columns are usually called, in English, in Portuguese and in CDISC's data sets. */
public enum ColumnName {
  /** Stronger than {@link #PATIENT}: CDISC's id, which is unique across studies. */
  UNIQUE_SUBJECT("usubjid"),
  PATIENT(
      "subjid|(patient|subject|participant|record|person|doente|paciente|utente|pat|pt|pac)(id|no|nr|num|number|code)?|id|(id|n|no|nr|num|numero|cod|codigo)(do|de|da)?(doente|paciente|utente|processo|prontuario|participante|individuo|notific(acao)?)|nunotific|mrn|nhc|prontuario|processo|pid|identificador|identificacao"),
  /** Perhaps an id, if the values agree. */
  ANY_ID(
      ".*id|id.*|caso|case(no|number)?|obs|n|no|nr|num|numero|seq(no)?|cod(igo)?|code|registo|registro"),
  /** A flag for the outcome, whichever outcome that is. */
  STATUS(
      "status|estado|cnsr|fustat|outcome|desfecho|evolucao|situacao|event|evento|censored|censor|censura|censurado|cens|delta|vitalstatus|statusvital|(estado|situacao|status)(vital|final|atual|actual)|(final|last|os|survival|event)status|osevent|failure|falha"),
  /** May say who had the outcome, or may be a covariate such as marital status. */
  ANY_STATUS(".*stat(us)?|status.*|estado.*|situacao.*|.*event.*|.*cens.*|.*outcome.*|desfecho.*"),
  DEATH(
      "(is|date|data|dt|dia)?(of|de|do|da)?(death|died|dead|deceased|obito|morte|morto|morreu|faleceu|falecido|falecimento)(date|dt|on|flag|yn|\\d)?|dod"),
  OTHER_OUTCOME(
      "rel|.*(relaps|recur|recidiv|recaida|progress|reject|rejeic|readmi|reintern).*|(pfs|dfs|rfs|efs).*"),
  BORN(".*(born|birth|nasc).*|dob|dn"),
  /** The start of observation, and nothing else. */
  ENTRY(
      "in|startdt|(date|data|dt|age|idade|time|tempo)?(of|de|da|do|na|at)?(entry|entered|enter|entrada|inclusion|inclusao|enrol+(ed|ment)|accept(ed)?|recruited|recruitment|recrutamento)(date|dt|time|age|day)?"),
  /** An event at which observation may start. */
  ANY_ENTRY(
      "ini|.*(entry|entrada|accept|enrol|consent|admis|admit|intern|confirm|diagn|dx|inclus|random|notific|start|inicio|onset|sintoma|baseline|regist).*"),
  END(
      "end|adt|out|stop|last|fu(date|dt)|last(date|dt)|.*(lastseen|lastcontact|lastvisit|lastfollow|lastalive|lastfu|ultim|ended|end(date|dt)|dateend|exit|saida|fim|followup|seguimento|evolu|desfecho|outcome).*"),
  /** The length of follow-up, perhaps with its unit. */
  FOLLOW_UP(
      "(time|tempo|futime|fu|followup(time)?|(tempo(de)?)?(seguimento|acompanhamento|sobrevida|sobrevivencia|observacao)|aval|surv(ival)?(time)?|os(time)?|overallsurvival|timetoevent|lenfol|stime)(in|em)?(days|dias|weeks|semanas|months|meses|years|anos|yrs|mos)?|(days|dias|weeks|semanas|months|meses)((of|de)?(followup|seguimento|sobrevida|survival))?"),
  /** Some length of time. */
  ANY_DURATION(
      ".*time\\d*|time.*|tempo.*|t\\d?|.*(duration|duracao|surv|sobrev|follow|seguim).*|.*(days|dias|weeks|semanas|months|meses)|years|anos|hours|horas"),
  START("(t|date|data|dt)?(de)?(start|inicio|ini|from|in|begin)(date|dt|time|day)?|time[01]|t[01]"),
  STOP("(t|date|data|dt)?(de)?(stop|end|fim|to|out|until)(date|dt|time|day)?|time[12]|t[12]"),
  VISIT(
      "(day|dia|date|data|dt|week|semana|month|mes|at|seen|obstime)s?|.*(visit|consulta|colheita|coleta|exame|sample).*"),
  LAST_FREE("lastfree|after|left|lower|lastnegative"),
  SITE("site|siteid|centre|center|centro|hospital"),
  DATE(
      "(date|data|dt).*|.*(date|dt)|born|birth|nascimento|dob|accepted|lastseen|transplanted|confirmed|ended"),
  /** An id of something else. */
  OTHER_ID(
      "(case|study|row|record|visit|episode|linha)(id|no|number)|obs|seq(no)?|n|no|nr|num|numero|index|rowname"),
  /** A usual measurement, which is neither an id nor a time of follow-up. */
  MEASURE(
      "age|idade|(age|idade)(in|em)?(years|anos|yrs)|weight|peso|height|altura|bmi|imc|year|ano|.*(score|karno|creat|chol|colest|bili|album|hemoglob|hgb).*"),
  /** How many patients a row stands for. */
  FREQUENCY("count|freq|frequency|frequencia|contagem|n|npatients|cases|casos"),
  /** Something from before the entry. */
  HISTORY(".*(prior|previ|anterior|history|histor|anteced).*"),
  /** It identifies a person, or is a remark. */
  PERSONAL(
      "name|nome.*|nm(pacient|mae).*|.*name|address|morada|endereco|.*phone|telefone|telemovel|celular|email|cpf|cns|nif|rg|ssn|notes?|notas|observac.*|remarks|comments?|comentarios?"),
  /** The patient's own name. */
  FULL_NAME(
      "(full|patient|patients|participant|subject|pt)?name|nome(completo)?((do|da)?(paciente|doente|utente|participante))?|nmpacient(e)?"),
  /** A part of a name, or a relative's name. */
  OTHER_NAME(
      "(first|last|middle|given|family|sur|fore|maiden|mothers?|fathers?)name|apelido|sobrenome|(primeiro|ultimo)nome|nome(da|do)?(mae|pai|social|responsavel)|nmmae.*"),
  PHONE(
      ".*(phone|telefon|telemovel|celular|whatsapp).*|(tel|tlm|fone|cel|mobile|contact|contacto|contato)(no|number)?\\d?"),
  /** It is about somebody else, whom several patients may share. */
  RELATIVE(".*(mother|father|guardian|carer|kin|doctor|mae|pai|responsavel|medico|profissional)"),
  /** A number with check digits. */
  NATIONAL_NUMBER("(n|no|nu|nr|num|numero)?(do)?(cpf|cns|nhs|cartaosus).*"),
  /** CDISC's description of the outcome. */
  OUTCOME_DETAIL(
      "evntdesc|cnsdtdsc|src(dom|var|seq)|(cause|causa)(of|de|da|do)?(death|morte|obito)"),
  /** What a program calls a column that has no name. */
  GENERIC("([a-z]|var|col|column|coluna|campo|field|unnamed|variable|variavel)?\\d*|[a-z]{2}");

  private final Pattern pattern;

  ColumnName(String pattern) {
    this.pattern = Pattern.compile(pattern);
  }

  static Set<ColumnName> of(String name) {
    String letters = Spelling.fold(Problem.shortened(name)).replaceAll("[^a-z0-9]", "");
    return Arrays.stream(values())
        .filter(usual -> usual.pattern.matcher(letters).matches())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** A label is a phrase, so a word inside it, such as "follow-up", says less than in a name. */
  boolean fitsLabelOf(boolean date) {
    return switch (this) {
      case GENERIC, ANY_ID, OTHER_ID, DATE, PERSONAL, RELATIVE, PHONE, MEASURE -> false;
      case END, VISIT, ANY_ENTRY, ANY_DURATION, BORN -> date;
      default -> true;
    };
  }

  public boolean fits(String name) {
    return of(name).contains(this);
  }
}
