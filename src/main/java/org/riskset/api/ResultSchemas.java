package org.riskset.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JavaType;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.riskset.analysis.Analysis;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.RecordShape;

/** Describes the analyses' answers in OpenAPI, from the records of their results. */
final class ResultSchemas {
  private static final String WITHHELD = "withheld";

  private final Components components;
  private final Map<String, JavaType> named = new HashMap<>();

  ResultSchemas(Components components) {
    this.components = components;
  }

  /** Adds the schema of an analysis's answer, such as {@code CoxAnswer}, and refers to it. */
  Schema answer(Analysis analysis) {
    Schema common = requireNonNull(components.getSchemas().get("Answer"));
    Schema schema =
        OASFactory.createSchema()
            .addType(Schema.SchemaType.OBJECT)
            .description(analysis.title().toString())
            .additionalPropertiesSchema(common.getAdditionalPropertiesSchema());
    common.getProperties().forEach(schema::addProperty);
    String name =
        Stream.of(analysis.name().split("[-/]", -1))
            .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
            .collect(Collectors.joining());
    addFields(schema, analysis.fieldsType(), name);
    components.addSchema(name + "Answer", schema);
    return OASFactory.createSchema().ref(name + "Answer");
  }

  private void addFields(Schema schema, JavaType record, String analysis) {
    for (RecordShape.Member field : RecordShape.of(record).fields()) {
      schema.addProperty(field.name(), of(field.type(), analysis));
    }
    if (RecordShape.of(record).fields().stream()
        .anyMatch(field -> field.find(KeptWhenWithheld.class).isPresent())) {
      schema.addProperty(WITHHELD, OASFactory.createSchema().addType(Schema.SchemaType.BOOLEAN));
    }
  }

  /**
   * Returns the schema of a field. Any field may be null, since it may be withheld or undefined.
   */
  private Schema of(JavaType type, String analysis) {
    if (RecordShape.describes(type)) {
      return reference(type, analysis);
    }
    Schema schema = OASFactory.createSchema();
    switch (type.getRawClass().getSimpleName()) {
      case "List" ->
          schema.addType(Schema.SchemaType.ARRAY).setItems(of(type.getContentType(), analysis));
      case "Map" ->
          schema
              .addType(Schema.SchemaType.OBJECT)
              .setAdditionalPropertiesSchema(of(type.getContentType(), analysis));
      case "double", "Double" -> schema.addType(Schema.SchemaType.NUMBER).setFormat("double");
      case "Count", "int", "Integer", "long", "Long" -> schema.addType(Schema.SchemaType.INTEGER);
      case "Boolean" -> schema.addType(Schema.SchemaType.BOOLEAN);
      case "String" -> schema.addType(Schema.SchemaType.STRING);
      case "LocalDate" -> schema.addType(Schema.SchemaType.STRING).setFormat("date");
      default -> throw new IllegalArgumentException("A result cannot hold a " + type);
    }
    return schema.addType(Schema.SchemaType.NULL);
  }

  private Schema reference(JavaType record, String analysis) {
    Class<?> raw = record.getRawClass();
    String name =
        record.hasGenericTypes()
            ? analysis + raw.getSimpleName()
            : raw.getName()
                .substring(raw.getPackageName().length() + 1)
                .replaceAll("Result\\$|\\$", "");
    JavaType known = named.putIfAbsent(name, record);
    if (known == null && !components.getSchemas().containsKey(name)) {
      Schema schema =
          OASFactory.createSchema()
              .addType(Schema.SchemaType.OBJECT)
              .addType(Schema.SchemaType.NULL);
      addFields(schema, record, analysis);
      components.addSchema(name, schema);
    } else if (!record.equals(known)) {
      throw new IllegalStateException("Two schemas would be named " + name);
    }
    return OASFactory.createSchema().ref(name);
  }
}
