package org.riskset.app.server;

import java.time.LocalDate;
import java.time.ZoneId;
import org.riskset.Client;

/** The demo's epidemic under a new id, for a test that changes it. */
public final class EpidemicCopy {
  private EpidemicCopy() {}

  public static Client create(Client admin) {
    Client cohort = admin.create(Client.resource("samples/epidemic/definition.json"));
    cohort
        .upload(
            "imports",
            SyntheticEpidemic.csv(LocalDate.now(ZoneId.of("Europe/Lisbon"))),
            Client.resource("samples/epidemic/mapping.json"))
        .json(200);
    return cohort;
  }
}
