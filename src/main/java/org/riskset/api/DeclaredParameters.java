package org.riskset.api;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter.In;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Parameter;
import org.riskset.api.feed.RunResource;
import org.riskset.api.staff.PatientResource;
import org.riskset.api.staff.WorkResource;
import org.riskset.engine.Catalogue;

/**
 * Completes {@code META-INF/openapi.yaml} with what the code declares: the query parameters, and a
 * route and a schema for each entry of the catalogue.
 */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class DeclaredParameters implements OASFilter {
  private static final String ANALYSES = "/api/v1/cohorts/{cohort}/analyses/";
  private static final Map<String, List<Parameter<?>>> BY_OPERATION =
      Map.ofEntries(
          Map.entry("listEvents", EventResource.PARAMETERS),
          Map.entry("searchPatients", PatientResource.SEARCH_PARAMETERS),
          Map.entry("readPatient", PatientResource.HISTORY_PARAMETERS),
          Map.entry("listVisits", WorkResource.SCHEDULE_PARAMETERS),
          Map.entry("listQueries", WorkResource.QUERY_PARAMETERS),
          Map.entry("listRows", RowResource.PARAMETERS),
          Map.entry("importFile", ImportResource.PARAMETERS),
          Map.entry("readEdition", List.of(ReportResource.FORMAT)),
          Map.entry("searchAccess", AccountResource.SEARCH),
          Map.entry("readImportJob", ImportResource.JOB_PARAMETERS),
          Map.entry("runFeed", RunResource.RUN_PARAMETERS),
          Map.entry("readFeedFile", RunResource.FILE_PARAMETERS));

  @Override
  public Operation filterOperation(Operation operation) {
    BY_OPERATION
        .getOrDefault(operation.getOperationId(), List.of())
        .forEach(parameter -> add(operation, parameter));
    return operation;
  }

  @Override
  public void filterOpenAPI(OpenAPI document) {
    PathItem template = document.getPaths().getPathItem(ANALYSES + "{name}");
    if (template == null) {
      return;
    }
    document.getPaths().removePathItem(ANALYSES + "{name}");
    ResultSchemas schemas = new ResultSchemas(document.getComponents());
    for (Analysis analysis : Catalogue.ALL) {
      Operation operation =
          OASFactory.createOperation()
              .operationId(analysis.name().replace('/', '-'))
              .summary(analysis.title().toString())
              .tags(template.getGET().getTags())
              .responses(responses(template.getGET().getResponses(), schemas.answer(analysis)));
      Stream.concat(analysis.parameters().stream(), AnalysisResource.PRESENTATION.stream())
          .forEach(parameter -> add(operation, parameter));
      document
          .getPaths()
          .addPathItem(
              ANALYSES + analysis.name(),
              OASFactory.createPathItem().parameters(template.getParameters()).GET(operation));
    }
  }

  /** Copies the responses that every analysis has, with one analysis's own JSON. */
  private static APIResponses responses(APIResponses common, Schema answer) {
    APIResponse ok = common.getAPIResponse("200");
    Content content = OASFactory.createContent();
    ok.getContent().getMediaTypes().forEach(content::addMediaType);
    content.addMediaType("application/json", OASFactory.createMediaType().schema(answer));
    APIResponses own = OASFactory.createAPIResponses();
    common.getAPIResponses().forEach(own::addAPIResponse);
    return own.addAPIResponse(
        "200", OASFactory.createAPIResponse().description(ok.getDescription()).content(content));
  }

  private static void add(Operation operation, Parameter<?> parameter) {
    operation.addParameter(
        OASFactory.createParameter()
            .name(parameter.name())
            .in(In.QUERY)
            .description(parameter.help().toString())
            .schema(schema(parameter)));
  }

  private static Schema schema(Parameter<?> parameter) {
    Schema schema = OASFactory.createSchema();
    String fallback = requireNonNullElse(parameter.fallback(), "");
    boolean text =
        parameter.form() == Parameter.Form.CHOICE || parameter.form() == Parameter.Form.NUMBERS;
    if (!fallback.isEmpty()) {
      schema.defaultValue(text ? fallback : parameter.reader().apply(fallback));
    }
    return switch (parameter.form()) {
      case FLAG -> schema.addType(Schema.SchemaType.BOOLEAN);
      case NUMBER -> schema.addType(Schema.SchemaType.NUMBER);
      case WHOLE -> schema.addType(Schema.SchemaType.INTEGER);
      case CHOICE ->
          schema.addType(Schema.SchemaType.STRING).enumeration(List.copyOf(parameter.choices()));
      case REPEATED ->
          schema
              .addType(Schema.SchemaType.ARRAY)
              .items(OASFactory.createSchema().addType(Schema.SchemaType.STRING));
      default -> schema.addType(Schema.SchemaType.STRING);
    };
  }
}
