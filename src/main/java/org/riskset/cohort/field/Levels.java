package org.riskset.cohort.field;

import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;

/** The levels of a category, in order. A level's code is its index. */
public final class Levels {
  private static final int MOST = 10_000;

  private final List<String> names;
  private final Map<String, Integer> codes = new HashMap<>();

  public Levels(Collection<String> names) {
    this.names = List.copyOf(names);
    for (String name : this.names) {
      if (codes.putIfAbsent(name, codes.size()) != null) {
        throw Refusal.invalid("The level %s is listed twice.", quote(name));
      }
    }
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  public String name(int code) {
    return names.get(code);
  }

  /** The level's code, or −1 if there is no such level. */
  public int code(String name) {
    return codes.getOrDefault(name, -1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Levels levels && names.equals(levels.names);
  }

  @Override
  public int hashCode() {
    return names.hashCode();
  }

  /** As {@link #code}, but refuses a name that is not a level of this category. */
  @CanIgnoreReturnValue
  public int require(String category, String name) {
    int code = code(name);
    if (code < 0) {
      throw Refusal.invalid(
          "%s has no level %s. %s", category, quote(name), Words.remedy(name, names));
    }
    return code;
  }

  /** Refuses levels that a definition may not declare. */
  public void check() {
    if (names.isEmpty() || names.size() > MOST) {
      throw Refusal.invalid("levels must list from 1 to %s levels.", MOST);
    }
    names.forEach(level -> Text.checkLine("level", level));
  }

  /** Refuses an amendment that removes, renames or reorders levels, or outcomes. */
  public static void checkKept(String what, List<String> before, List<String> after) {
    if (!after.stream().filter(new HashSet<>(before)::contains).toList().equals(before)) {
      throw Refusal.conflict(
          "%s: once events are recorded, items may be added but not removed, renamed or reordered.",
          what);
    }
  }
}
