package org.riskset.api;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The routes that the product declares, in whatever package. */
public final class Routes {
  public record Route(String verb, String path, Method method) {}

  private static final List<Route> ALL = find();

  private Routes() {}

  public static List<Route> all() {
    return ALL;
  }

  public static List<Route> ofApi() {
    return all().stream().filter(route -> route.path().startsWith("/api/")).toList();
  }

  private static List<Route> find() {
    List<Route> routes = new ArrayList<>();
    for (JavaClass found : new ClassFileImporter().importPath("target/classes")) {
      if (found.isAnnotatedWith(Path.class)) {
        Class<?> type = found.reflect();
        for (Method method : type.getDeclaredMethods()) {
          String own =
              method.isAnnotationPresent(Path.class)
                  ? "/" + method.getAnnotation(Path.class).value()
                  : "";
          String path =
              (type.getAnnotation(Path.class).value() + own)
                  .replaceAll(": [^}]*", "")
                  .replaceAll("/+", "/");
          Arrays.stream(method.getAnnotations())
              .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
              .filter(Objects::nonNull)
              .forEach(verb -> routes.add(new Route(verb.value(), path, method)));
        }
      }
    }
    routes.sort(Comparator.comparing(Route::path).thenComparing(Route::verb));
    return routes;
  }
}
