package org.riskset.format;

import java.util.Map;

/**
 * What a statistical file says about one of its columns.
 *
 * @param label its description, or a blank
 * @param valueLabels the label of each code, in the file's order. A code is spelled as its cells
 *     are. Codes that are declared missing are not listed, and their cells are blank.
 */
public record DeclaredColumn(String name, String label, Map<String, String> valueLabels) {}
