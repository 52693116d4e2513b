package org.riskset.format.xls;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.regex.Pattern;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.SharedFormulaRecord;
import org.apache.poi.ss.formula.ptg.AbstractFunctionPtg;
import org.apache.poi.ss.formula.ptg.AttrPtg;
import org.apache.poi.ss.formula.ptg.BoolPtg;
import org.apache.poi.ss.formula.ptg.ConcatPtg;
import org.apache.poi.ss.formula.ptg.ExpPtg;
import org.apache.poi.ss.formula.ptg.IntPtg;
import org.apache.poi.ss.formula.ptg.MemAreaPtg;
import org.apache.poi.ss.formula.ptg.MemFuncPtg;
import org.apache.poi.ss.formula.ptg.NumberPtg;
import org.apache.poi.ss.formula.ptg.OperationPtg;
import org.apache.poi.ss.formula.ptg.ParenthesisPtg;
import org.apache.poi.ss.formula.ptg.Ptg;
import org.apache.poi.ss.formula.ptg.UnaryPlusPtg;
import org.apache.poi.ss.formula.ptg.ValueOperatorPtg;

/**
 * Tells which of a sheet's formulas can give only a number. In xls, LibreOffice may save 0 for a
 * formula whose result is text, so that the blank of {@code IF(A2="";"";A2)} would be read as 0.
 */
final class FormulaResults {
  private static final Pattern NUMERIC_FUNCTION =
      Pattern.compile(
          "(SUM|COUNT|AVERAGE|ROUND|IS|DAY|DATE|LOG).*|MIN|MAX|MEDIAN|ABS|INT|TRUNC|MOD|LN|SQRT|POWER|FLOOR|CEILING|YEAR|MONTH|HOUR|MINUTE|LEN|VALUE|N|AND|OR|NOT|TRUE|FALSE");

  /** The numeric formulas that several cells share, by the place of the first of those cells. */
  private final BitSet numericShared = new BitSet();

  /** Notes the formula that a cell shares with others. It is stored after the first of them. */
  void share(FormulaRecord first, SharedFormulaRecord shared) {
    try {
      numericShared.set(
          place(first.getRow(), first.getColumn()), isNumeric(shared.getFormulaTokens(first)));
    } catch (RuntimeException unknownToken) {
      numericShared.clear(place(first.getRow(), first.getColumn()));
    }
  }

  /** False also if the formula is not understood. */
  boolean isNumeric(FormulaRecord formula) {
    try {
      Ptg[] tokens = formula.getParsedExpression();
      return tokens[0] instanceof ExpPtg first
          ? numericShared.get(place(first.getRow(), first.getColumn()))
          : isNumeric(tokens);
    } catch (RuntimeException unknownToken) {
      return false;
    }
  }

  private static int place(int row, int column) {
    return Short.toUnsignedInt((short) row) << Byte.SIZE | Byte.toUnsignedInt((byte) column);
  }

  /** Follows the tokens, which are in postfix order, with whether each value is surely a number. */
  private static boolean isNumeric(Ptg[] tokens) {
    Deque<Boolean> stack = new ArrayDeque<>();
    for (Ptg token : tokens) {
      if (token instanceof AttrPtg attribute && attribute.isSum()) {
        stack.pop();
        stack.push(true);
      } else if (token instanceof OperationPtg operation && !passesItsValueOn(token)) {
        stack.push(isNumeric(operation, stack));
      } else if (!passesItsValueOn(token)) {
        stack.push(
            token instanceof IntPtg || token instanceof NumberPtg || token instanceof BoolPtg);
      }
    }
    return stack.pop();
  }

  /** Takes the operation's operands off the stack. */
  private static boolean isNumeric(OperationPtg operation, Deque<Boolean> stack) {
    boolean numericAfterFirst = true;
    for (int operand = operation.getNumberOfOperands(); operand > 0; operand--) {
      numericAfterFirst &= stack.pop() || operand == 1;
    }
    if (operation instanceof AbstractFunctionPtg function) {
      return (function.getName().equals("IF") || function.getName().equals("CHOOSE"))
          ? numericAfterFirst
          : NUMERIC_FUNCTION.matcher(function.getName()).matches();
    }
    return operation instanceof ValueOperatorPtg && !(operation instanceof ConcatPtg);
  }

  private static boolean passesItsValueOn(Ptg token) {
    return token instanceof AttrPtg
        || token instanceof ParenthesisPtg
        || token instanceof UnaryPlusPtg
        || token instanceof MemAreaPtg
        || token instanceof MemFuncPtg;
  }
}
