package org.riskset.result.shape;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The components of a record, and the JSON fields that they become. */
public final class RecordShape {
  /**
   * A component, or a field that an unwrapped component gives.
   *
   * @param name as in JSON
   * @param annotations its own, and then those of the unwrapped components that hold it
   */
  public record Member(
      String name,
      JavaType type,
      boolean nullable,
      boolean unwrapped,
      List<Annotation> annotations) {
    public <A extends Annotation> Optional<A> find(Class<A> kind) {
      return annotations.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** The type of a list's items or of a map's values, or else the member's own. */
    public JavaType itemType() {
      return type.isContainerType() ? type.getContentType() : type;
    }

    private Member within(Member outer) {
      return new Member(
          name,
          type,
          nullable || outer.nullable,
          false,
          Stream.concat(annotations.stream(), outer.annotations.stream()).toList());
    }
  }

  private static final Map<JavaType, RecordShape> KNOWN = new ConcurrentHashMap<>();

  private final Constructor<?> constructor;
  private final List<Member> components;
  private final Map<String, Member> fields = new LinkedHashMap<>();

  private RecordShape(JavaType type) {
    RecordComponent[] declared = type.getRawClass().getRecordComponents();
    components = Stream.of(declared).map(component -> member(type, component)).toList();
    for (Member component : components) {
      if (component.unwrapped()) {
        of(component.type()).fields().forEach(field -> add(type, field.within(component)));
      } else {
        add(type, component);
      }
    }
    try {
      constructor =
          type.getRawClass()
              .getDeclaredConstructor(
                  Stream.of(declared).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
    } catch (NoSuchMethodException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public static RecordShape of(JavaType record) {
    RecordShape shape = KNOWN.get(record);
    if (shape == null) {
      shape = new RecordShape(record); // not in computeIfAbsent, since it asks for other shapes
      KNOWN.put(record, shape);
    }
    return shape;
  }

  /** The type of a class, with its type arguments if it has any. */
  public static JavaType type(Class<?> raw, JavaType... arguments) {
    return TypeFactory.defaultInstance().constructParametricType(raw, arguments);
  }

  /** Whether values of a type are JSON objects with a shape. */
  public static boolean describes(JavaType type) {
    return type.isRecordType() && !type.hasRawClass(Count.class);
  }

  private static Member member(JavaType record, RecordComponent component) {
    JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
    return new Member(
        renamed == null ? component.getName() : renamed.value(),
        TypeFactory.defaultInstance()
            .resolveMemberType(component.getGenericType(), record.getBindings()),
        component.getAnnotatedType().isAnnotationPresent(Nullable.class),
        component.getAccessor().isAnnotationPresent(JsonUnwrapped.class),
        List.of(component.getAnnotations()));
  }

  private void add(JavaType type, Member field) {
    if (fields.put(field.name(), field) != null) {
      throw new IllegalArgumentException(type + " has two fields named " + field.name());
    }
  }

  List<Member> components() {
    return components;
  }

  /** The fields of its JSON object, in order. */
  public Collection<Member> fields() {
    return fields.values();
  }

  public Optional<Member> field(String name) {
    return Optional.ofNullable(fields.get(name));
  }

  Object create(@Nullable Object[] values) {
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
