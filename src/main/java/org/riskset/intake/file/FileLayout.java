package org.riskset.intake.file;

import java.util.List;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;

/**
 * What the importer must know of a file's arrangement to compare its facts with those recorded.
 *
 * @param kind what a row stands for. A FHIR resource stands for a visit.
 * @param namesEntry whether the mapping says where the entry is dated
 * @param hasVisits whether the file has measurements at several times
 * @param idColumn the column of the patient's id, or −1 if the rows are numbered
 * @param firstEnd the name of the first column that may end follow-up, or a blank
 * @param columns the name of each column
 * @param shown the columns that a dry run shows for a patient
 */
public record FileLayout(
    Definition definition,
    Mapping.Layout kind,
    boolean namesEntry,
    boolean hasVisits,
    int idColumn,
    List<Binding.Fed> covariates,
    List<Binding.Repeat> repeats,
    List<Binding.Switch> switches,
    String firstEnd,
    List<String> columns,
    List<Integer> shown) {}
