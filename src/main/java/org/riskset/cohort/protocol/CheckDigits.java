package org.riskset.cohort.protocol;

import java.util.stream.IntStream;
import org.riskset.base.Refusal;

/**
 * Checks the national numbers that end in check digits. Each scheme is a weighted sum modulo 11.
 */
final class CheckDigits {
  private CheckDigits() {}

  static void check(String name, Identifier.Kind kind, String value) {
    String digits = value.replaceAll("[-./\\s\\p{Z}]", "");
    int length = kind == Identifier.Kind.CPF ? 11 : kind == Identifier.Kind.CNS ? 15 : 10;
    if (!digits.matches("[0-9]{" + length + "}")) {
      throw Refusal.invalid(
          "%s must have %s digits. A spreadsheet may have dropped its leading zeros.",
          name, length);
    }
    // Numbers such as 000.000.000-00 pass the sums, and are typed in place of an unknown one.
    if (digits.chars().distinct().count() == 1 || !isValid(kind, digits)) {
      throw Refusal.invalid(
          "%s is not a valid %s number. Look for a mistyped digit.", name, kind.name());
    }
  }

  private static boolean isValid(Identifier.Kind kind, String digits) {
    return switch (kind) {
      case CPF -> hasCpfDigit(digits, 9) && hasCpfDigit(digits, 10);
      case CNS -> "12789".indexOf(digits.charAt(0)) >= 0 && weightedSum(digits, 15, 15) % 11 == 0;
      default -> weightedSum(digits, 10, 10) % 11 == 0;
    };
  }

  private static boolean hasCpfDigit(String digits, int index) {
    return weightedSum(digits, index, index + 1) * 10 % 11 % 10 == digits.charAt(index) - '0';
  }

  /** Sums the first digits, with weights that fall by 1 from the first weight. */
  private static int weightedSum(String digits, int count, int firstWeight) {
    return IntStream.range(0, count).map(i -> (digits.charAt(i) - '0') * (firstWeight - i)).sum();
  }
}
