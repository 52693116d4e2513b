package org.riskset.source.remote;

import java.util.List;
import org.riskset.base.Message;

/**
 * What an export wrote.
 *
 * @param isEmpty whether the source had nothing to import
 * @param notes what the source left out, or warned of
 */
public record Exported(boolean isEmpty, List<Message> notes) {}
