package org.riskset.method.contrast;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Estimate;

/** An estimate that stands alone, as a restricted mean does, with its contrast if it has one. */
public record Contrasted(
    @JsonUnwrapped Estimate value, @JsonUnwrapped @Nullable Contrast contrast) {}
