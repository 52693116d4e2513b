package org.riskset.format.dbc;

/**
 * One of the format's three fixed Huffman codes. They are canonical codes with every bit inverted,
 * and a code's first bit is the lowest unread bit of the input.
 */
final class PrefixCode {
  static final int LONGEST = 13;

  static final PrefixCode LITERALS =
      new PrefixCode(
          "bcccccccc87cc7ccccccccccccdccccc4a8caca87789767876777787788cb79b"
              + "c676657886b967667b66679899b8b9c8c566656665b756556a55558788abbccc"
              + "ddddddddddddddddddddddddddddddddddddddddddddddddcccccccccccccccc"
              + "ccccccccccccccccccccccccccccccccdcdddcdddcddddcdddcccddddddddddd");
  static final PrefixCode LENGTHS = new PrefixCode("2333444555566677");
  static final PrefixCode DISTANCES =
      new PrefixCode("2445555666666666666666777777777777777777777777778888888888888888");

  private final int[] lengths;

  /** The symbol whose code starts each value of the next {@link #LONGEST} bits. */
  private final byte[] symbols = new byte[1 << LONGEST];

  /** Takes the length of each symbol's code, as a hexadecimal digit. */
  private PrefixCode(String digits) {
    lengths = digits.chars().map(digit -> Character.digit(digit, 16)).toArray();
    int code = 0;
    for (int length = 1; length <= LONGEST; length++, code *= 2) {
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length) {
          int first = Integer.reverse(~code) >>> (Integer.SIZE - length);
          for (int bits = first; bits < symbols.length; bits += 1 << length) {
            symbols[bits] = (byte) symbol;
          }
          code++;
        }
      }
    }
  }

  int symbol(int bits) {
    return Byte.toUnsignedInt(symbols[bits & (symbols.length - 1)]);
  }

  int length(int symbol) {
    return lengths[symbol];
  }
}
