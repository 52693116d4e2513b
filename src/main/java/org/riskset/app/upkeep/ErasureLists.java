package org.riskset.app.upkeep;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.log.erasure.ErasureLedger;

/** Where the lists of erasures are kept. */
public final class ErasureLists {
  private static final String SETTING = "RISKSET_ERASURES_FILE";

  private ErasureLists() {}

  /** Returns the list that a service with this data folder keeps up to date. */
  public static ErasureLedger ofService(Map<String, String> environment, Path data) {
    String named = environment.getOrDefault(SETTING, "");
    return named.isBlank()
        ? ErasureLedger.in(data)
        : new ErasureLedger(Path.of(named).toAbsolutePath().normalize());
  }

  /** Every list that a restore can find by itself. */
  public static List<ErasureLedger> near(Path backup, Manifest manifest, Path data) {
    return Stream.of(
            Optional.ofNullable(manifest.erasuresFile()).map(ErasureLedger::new),
            Optional.of(ErasureLedger.beside(backup)),
            Optional.of(ofService(System.getenv(), data)))
        .flatMap(Optional::stream)
        .filter(ErasureLedger::exists)
        .distinct()
        .toList();
  }
}
