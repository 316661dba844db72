package dev.surety.internal.expression;

/** The operators that stand between two operands. */
public enum Operator {
    OR("or", 1),
    AND("and", 2),
    EQUAL("=", 4),
    UNEQUAL("<>", 4),
    LESS("<", 4),
    AT_MOST("<=", 4),
    MORE(">", 4),
    AT_LEAST(">=", 4),
    ADD("+", 5),
    SUBTRACT("-", 5),
    MULTIPLY("*", 6),
    DIVIDE("/", 6);

    final String symbol;

    /** A higher precedence binds more tightly. {@link Printer} places the other forms among these. */
    final int precedence;

    Operator(String symbol, int precedence) {
        this.symbol = symbol;
        this.precedence = precedence;
    }

    public String symbol() {
        return symbol;
    }
}
