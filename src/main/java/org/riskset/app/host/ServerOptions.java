package org.riskset.app.host;

import static org.riskset.base.Message.quote;

import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of every command that runs the service. */
public final class ServerOptions {
  @Option(
      names = "--port",
      paramLabel = "N",
      converter = Port.class,
      description = "The port to listen on.")
  public int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "H",
      description = "The address to listen on; 0.0.0.0 for all.")
  public String host = "127.0.0.1";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      converter = Folder.class,
      description = "The data folder, made if it is missing.")
  public Path data = Path.of("data");

  static final class Port implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
      if (port < 1 || port > 65_535) {
        throw new TypeConversionException(quote(text) + " is not a number from 1 to 65535");
      }
      return port;
    }
  }

  public static final class Folder implements ITypeConverter<Path> {
    @Override
    public Path convert(String text) {
      if (text.isBlank()) { // An unset variable in a script must not mean the current folder.
        throw new TypeConversionException("the folder's name is empty");
      }
      return Path.of(text);
    }
  }
}
