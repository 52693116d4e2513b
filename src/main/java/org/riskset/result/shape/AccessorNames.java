package org.riskset.result.shape;

import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the method that an {@link Accessor} refers to, from its serialized form. */
final class AccessorNames {
  private static final Map<Class<?>, String> KNOWN = new ConcurrentHashMap<>();

  private AccessorNames() {}

  static String of(Accessor<?, ?> accessor) {
    return KNOWN.computeIfAbsent(accessor.getClass(), type -> find(accessor));
  }

  private static String find(Accessor<?, ?> accessor) {
    try {
      Method serialized = accessor.getClass().getDeclaredMethod("writeReplace");
      serialized.setAccessible(true);
      String name = ((SerializedLambda) serialized.invoke(accessor)).getImplMethodName();
      if (name.startsWith("lambda$")) {
        throw new IllegalArgumentException("An accessor must be a method reference, not a lambda.");
      }
      return name;
    } catch (ReflectiveOperationException failure) {
      throw new IllegalArgumentException("An accessor must be a method reference.", failure);
    }
  }
}
