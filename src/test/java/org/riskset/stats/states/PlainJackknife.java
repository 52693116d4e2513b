package org.riskset.stats.states;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.stats.Sorted;

/** The oracle: Aalen-Johansen with every patient's influence updated at every time. */
final class PlainJackknife {
  record Stay(double start, double stop, int state, int next) {}

  record Patient(double weight, List<Stay> stays) {}

  private final List<Patient> patients;
  private final int states;
  private double[] p;
  private final double[][] influence;
  private final double[] area;
  private final double[][] areaInfluence;

  /** Estimates up to a time, which is also the horizon of the areas. */
  PlainJackknife(List<Patient> patients, int states, double until) {
    this.patients = patients;
    this.states = states;
    p = new double[states];
    area = new double[states];
    influence = new double[patients.size()][states];
    areaInfluence = new double[patients.size()][states];
    double last = stays().mapToDouble(Stay::start).min().orElseThrow();
    takeShares(last);
    for (double time :
        Sorted.distinct(stays().mapToDouble(Stay::stop).filter(stop -> stop <= until).toArray())) {
      addArea(time - last);
      step(time);
      last = time;
    }
    addArea(Math.max(0, until - last));
  }

  private Stream<Stay> stays() {
    return patients.stream().flatMap(patient -> patient.stays().stream());
  }

  private void takeShares(double first) {
    List<Patient> early =
        patients.stream().filter(one -> one.stays().get(0).start() == first).toList();
    double total = early.stream().mapToDouble(Patient::weight).sum();
    early.forEach(one -> p[one.stays().get(0).state()] += one.weight() / total);
    for (int i = 0; i < patients.size(); i++) {
      Stay stay = patients.get(i).stays().get(0);
      for (int state = 0; state < states && stay.start() == first; state++) {
        influence[i][state] = ((stay.state() == state ? 1 : 0) - p[state]) / total;
      }
    }
  }

  private void addArea(double length) {
    for (int state = 0; state < states; state++) {
      area[state] += length * p[state];
      for (int i = 0; i < patients.size(); i++) {
        areaInfluence[i][state] += length * influence[i][state];
      }
    }
  }

  private Stream<Stay> atRisk(int patient, double time) {
    return patients.get(patient).stays().stream()
        .filter(stay -> stay.start() < time && time <= stay.stop());
  }

  private static int after(Stay stay, double time) {
    return stay.stop() == time ? stay.next() : stay.state();
  }

  private void step(double time) {
    double[] n = new double[states];
    double[][] factor = new double[states][states];
    for (int i = 0; i < patients.size(); i++) {
      for (Stay stay : atRisk(i, time).toList()) {
        n[stay.state()] += patients.get(i).weight();
        factor[stay.state()][after(stay, time)] += patients.get(i).weight();
      }
    }
    for (int from = 0; from < states; from++) {
      for (int to = 0; to < states; to++) {
        factor[from][to] = n[from] > 0 ? factor[from][to] / n[from] : from == to ? 1 : 0;
      }
    }
    for (int i = 0; i < patients.size(); i++) {
      influence[i] = times(influence[i], factor);
      for (Stay stay : atRisk(i, time).toList()) {
        for (int to = 0; to < states; to++) {
          double own = to == after(stay, time) ? 1 : 0;
          influence[i][to] += p[stay.state()] * (own - factor[stay.state()][to]) / n[stay.state()];
        }
      }
    }
    p = times(p, factor);
  }

  private double[] times(double[] vector, double[][] matrix) {
    double[] product = new double[states];
    for (int from = 0; from < states; from++) {
      for (int to = 0; to < states; to++) {
        product[to] += vector[from] * matrix[from][to];
      }
    }
    return product;
  }

  double probability(int state) {
    return p[state];
  }

  double variance(int state) {
    return squares(influence, state);
  }

  double area(int state) {
    return area[state];
  }

  double areaVariance(int state) {
    return squares(areaInfluence, state);
  }

  private double squares(double[][] values, int state) {
    return IntStream.range(0, patients.size())
        .mapToDouble(i -> Math.pow(patients.get(i).weight() * values[i][state], 2))
        .sum();
  }
}
