package org.riskset.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.riskset.Client;

/**
 * Generates a Java client from the served OpenAPI document, compiles it, and reads a result with
 * it.
 */
@QuarkusTest
class GeneratedClientTest {
  private static final String PROGRAM =
      """
      import generated.ApiClient;
      import generated.model.CoefficientRow;
      import generated.model.CoxAnswer;
      import java.util.List;
      import java.util.function.Function;

      public class Program implements Function<String, List<Object>> {
        public List<Object> apply(String json) {
          try {
            CoxAnswer answer = new ApiClient().getObjectMapper().readValue(json, CoxAnswer.class);
            CoefficientRow age = answer.getCoefficients().get(0);
            int patients = answer.getPatients();
            double ratio = age.getRatio();
            double p = answer.getTests().getWald().getP();
            double fitted = answer.getLogLikelihood().getFitted();
            return List.of(patients, age.getTerm(), ratio, p, fitted);
          } catch (java.io.IOException failure) {
            throw new java.io.UncheckedIOException(failure);
          }
        }
      }
      """;

  @Test
  void itReadsATypedCoxResult() throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target"), "client-").toAbsolutePath();
    generate(folder, Client.admin().get("/q/openapi?format=json").text());
    Path classes = compile(folder);
    JsonNode answer = ReferenceTest.cohort("trial").read("analyses/cox?terms=age,sex");

    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
      @SuppressWarnings("unchecked")
      Function<String, List<Object>> program =
          (Function<String, List<Object>>)
              loader.loadClass("Program").getConstructor().newInstance();
      assertThat(program.apply(answer.toString()))
          .containsExactly(
              answer.required("patients").intValue(),
              "age",
              answer.requiredAt("/coefficients/0/ratio").doubleValue(),
              answer.requiredAt("/tests/wald/p").doubleValue(),
              answer.requiredAt("/logLikelihood/fitted").doubleValue());
    }
  }

  private static void generate(Path folder, String document) throws Exception {
    Path log = folder.resolve("generator.log");
    Process generator =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                "target/tools/openapi-generator-cli.jar",
                "generate",
                "--generator-name=java",
                "--library=native",
                "--input-spec=" + Files.writeString(folder.resolve("openapi.json"), document),
                "--output=" + folder,
                "--invoker-package=generated",
                "--api-package=generated.api",
                "--model-package=generated.model",
                "--global-property=apis=Analyses,models,supportingFiles,apiTests=false,modelTests=false,apiDocs=false,modelDocs=false",
                "--additional-properties=useJakartaEe=true,openApiNullable=false,supportUrlQuery=false")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(generator.waitFor(3, TimeUnit.MINUTES) && generator.exitValue() == 0)
          .as("See %s", log)
          .isTrue();
    } finally {
      generator.destroy();
    }
  }

  private static Path compile(Path folder) throws IOException {
    Path sources = folder.resolve("src/main/java");
    Files.writeString(sources.resolve("Program.java"), PROGRAM);
    Path classes = Files.createDirectory(folder.resolve("classes"));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-nowarn",
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    try (Stream<Path> files = Files.walk(sources)) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    assertThat(arguments).anyMatch(name -> name.endsWith("AnalysesApi.java"));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    return classes;
  }
}
