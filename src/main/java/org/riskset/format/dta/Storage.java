package org.riskset.format.dta;

import java.io.IOException;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Variable;

/** A variable's storage type, and its width in a case. */
record Storage(Type type, int width) {
  private static final int WIDEST_STRING = 2045;

  enum Type {
    BYTE,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    STRING,
    /** A strL, which the case only refers to. */
    LONG_STRING
  }

  static Storage read(BinaryInput in, Release release) throws IOException {
    int code = release.isTagged() ? in.unsignedShort() : in.unsignedByte();
    if (release.isTagged()) {
      return code == 32_768 ? new Storage(Type.LONG_STRING, 8) : of(65_530 - code, code);
    }
    return release.number() >= 111 ? of(code - 251, code) : of("bilfd".indexOf(code), code - 127);
  }

  /** The type at this place among the numeric types, or else a string of this width. */
  private static Storage of(int numeric, int width) throws IOException {
    return switch (numeric) {
      case 0 -> new Storage(Type.BYTE, 1);
      case 1 -> new Storage(Type.INT, 2);
      case 2 -> new Storage(Type.LONG, 4);
      case 3 -> new Storage(Type.FLOAT, 4);
      case 4 -> new Storage(Type.DOUBLE, 8);
      default -> {
        BinaryInput.require(width > 0 && width <= WIDEST_STRING, "A type is unknown");
        yield new Storage(Type.STRING, width);
      }
    };
  }

  int precision() {
    return switch (type) {
      case BYTE, INT, LONG, DOUBLE -> Variable.DOUBLE;
      case FLOAT -> Variable.FLOAT;
      case STRING, LONG_STRING -> Variable.TEXT;
    };
  }
}
