package org.riskset.app.cli;

import org.riskset.outside.Settings;
import org.riskset.source.Sources;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "public-key",
    description = "Print a FHIR source's public key, as the JSON Web Key Set to register there.")
final class PublicKeyCommand implements Runnable {
  @Parameters(paramLabel = "SOURCE", description = "The source's name.")
  private String source = "";

  @Override
  public void run() {
    System.out.println(new Sources(Settings.load()).publicKeys(source));
  }
}
