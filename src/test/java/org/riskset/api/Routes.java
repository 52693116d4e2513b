package org.riskset.api;

import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.io.File;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The routes that the resources declare. */
public final class Routes {
  public record Route(String verb, String path, Method method) {}

  private Routes() {}

  public static List<Route> all() {
    List<Route> routes = new ArrayList<>();
    for (Class<?> type : classes()) {
      if (type.isAnnotationPresent(Path.class)) {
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
    return routes;
  }

  public static List<Route> ofApi() {
    return all().stream().filter(route -> route.path().startsWith("/api/")).toList();
  }

  private static List<Class<?>> classes() {
    List<Class<?>> classes = new ArrayList<>();
    for (String layer : List.of("api", "web")) {
      for (String file : new File("src/main/java/org/riskset/" + layer).list()) {
        try {
          classes.add(Class.forName("org.riskset." + layer + "." + file.replace(".java", "")));
        } catch (ClassNotFoundException missing) {
          throw new IllegalStateException(missing);
        }
      }
    }
    return classes;
  }
}
