package org.riskset.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.cohort.Message;
import org.riskset.intake.ImportRequest;
import org.riskset.intake.Importer;
import org.riskset.intake.Mapping;

/** Imports of files. */
@Path("/api/v1/cohorts/{cohort}")
public class ImportResource {
  enum OnProblem {
    REFUSE,
    SKIP
  }

  enum OnConflict {
    REFUSE,
    CORRECT
  }

  private static final Parameter<Boolean> DRY_RUN =
      Parameter.flag("dryRun", Message.of("Report, and store nothing."));
  private static final Parameter<OnProblem> ON_PROBLEM =
      Parameter.choice(
          "onProblem",
          OnProblem.REFUSE,
          Message.of("Refuse the file, or leave out the patients with problems."));
  private static final Parameter<OnConflict> ON_CONFLICT =
      Parameter.choice(
          "onConflict",
          OnConflict.REFUSE,
          Message.of("Whether what contradicts recorded facts is a problem, or corrects them."));
  static final List<Parameter<?>> PARAMETERS = List.of(DRY_RUN, ON_PROBLEM, ON_CONFLICT);

  private final Importer importer;
  private final Call call;

  ImportResource(Importer importer, Call call) {
    this.importer = importer;
    this.call = call;
  }

  @POST
  @Path("imports")
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public ObjectNode run(String cohort, HttpServerRequest request, MultipartFormDataInput form) {
    Arguments arguments = new Arguments(PARAMETERS, Requests.query(request));
    Upload upload = new Upload(form, "file", "mapping");
    return ImportJson.write(
        importer.run(
            new ImportRequest(
                cohort,
                upload.file(),
                upload.fileName(),
                Mapping.read(upload.json("mapping")),
                arguments.get(DRY_RUN),
                arguments.get(ON_PROBLEM) == OnProblem.SKIP,
                arguments.get(ON_CONFLICT) == OnConflict.CORRECT,
                call.caller().name())));
  }
}
