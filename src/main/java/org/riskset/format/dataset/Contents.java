package org.riskset.format.dataset;

import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a format finds in a file before it reads the cases.
 *
 * @param name the data set's name, if the file may hold several; otherwise empty
 * @param charset the encoding that the file declares, if any
 * @param weight the index of the variable that weights the cases, or −1
 */
public record Contents(
    RawText name,
    List<Variable> variables,
    @Nullable Charset charset,
    int weight,
    ByteOrder order,
    CaseReader.Opener cases) {}
