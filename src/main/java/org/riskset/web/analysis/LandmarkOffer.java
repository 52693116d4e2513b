package org.riskset.web.analysis;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.engine.Landmarks;
import org.riskset.language.Language;

/**
 * A form that asks an answer's question again with a landmark.
 *
 * @param kept the rest of the question
 * @param time the landmark that is suggested, or nothing
 */
public record LandmarkOffer(List<Kept> kept, String label, String time) {
  /** One value of a parameter. */
  public record Kept(String name, String value) {}

  /** There is one only for curves whose patients move between the groups. */
  static @Nullable LandmarkOffer of(
      Answer answer, Map<String, List<String>> query, Language language) {
    if (!Landmarks.wouldHelp(answer)) {
      return null;
    }
    return new LandmarkOffer(
        query.entrySet().stream()
            .filter(item -> !item.getKey().equals(CommonParameters.FROM.name()))
            .flatMap(item -> item.getValue().stream().map(value -> new Kept(item.getKey(), value)))
            .toList(),
        language.say(Message.of("Landmark, in %s", new Presentation(answer, language).timeScale())),
        Landmarks.suggest(answer).map(Numbers::text).orElse(""));
  }
}
