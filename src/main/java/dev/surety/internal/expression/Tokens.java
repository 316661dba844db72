package dev.surety.internal.expression;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.internal.text.NaMeaning;
import dev.surety.table.Findings;
import dev.surety.table.FormulaException;
import dev.surety.table.LabelRules;
import dev.surety.table.Limits;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An expression with a stand-in for each name and literal. The SQL parser sees only those, so its many keywords and its
 * escapes cannot change what a name or a text means, and the limits hold before it runs.
 */
final class Tokens {
    static final int MOST_CHARS = 10_000;
    static final int MOST_TOKENS = 2_000;
    static final int MOST_NESTING = 8;

    static final Set<String> KEYWORDS = Set.of(
            "and", "or", "not", "in", "between", "is", "null", "case", "when", "then", "else", "end", "true", "false");

    static final Pattern NAME =
            Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+(?:\\.[\\p{L}\\p{M}\\p{N}_]++|\\[\\d++])*+");

    private static final Pattern TOKEN = Pattern.compile("(?<text>'(?:[^']++|'')*+')|(?<quoted>\"(?:[^\"]++|\"\")*+\")"
            + "|(?<number>(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?+)(?![\\p{L}_.])|(?<name>" + NAME
            + ")(?<call>\\s*+\\()?"
            + "|(?<symbol><>|!=|<=|>=|-(?!-)|[+*/=<>(),])|[\\s\\h]++");

    final List<String> columns = new ArrayList<>();
    final List<Value> literals = new ArrayList<>();

    /** The calls of window functions, which the parser fills in. */
    final List<Node.Window> windows = new ArrayList<>();

    private final StringJoiner sql = new StringJoiner(" ");
    private int count;
    private int nesting;

    Tokens(String source) {
        if (source.length() > MOST_CHARS) {
            throw pastLimit(MOST_CHARS, "characters");
        }
        Matcher token = TOKEN.matcher(source);
        for (int at = 0; at < source.length(); at = token.end()) {
            if (!token.region(at, source.length()).lookingAt()) {
                throw unreadable(source.substring(at), at);
            }
            take(token);
        }
        if (count == 0 || nesting != 0) {
            throw new FormulaException(count == 0 ? "The expression is empty." : "A bracket or a case is not closed.");
        }
    }

    String sql() {
        return sql.toString();
    }

    private void take(Matcher token) {
        if (token.group("text") != null) {
            literal(Value.of(text(unquoted(token.group()))));
        } else if (token.group("quoted") != null) {
            column(unquoted(token.group()));
        } else if (token.group("number") != null) {
            literal(Evaluator.finite(Double.parseDouble(token.group())));
        } else if (token.group("name") != null) {
            word(token.group("name"), token.group("call") != null);
        } else if (token.group("symbol") != null) {
            emit(token.group());
        }
    }

    private void word(String name, boolean called) {
        String lower = name.toLowerCase(Locale.ROOT);
        if (lower.equals("true") || lower.equals("false")) {
            literal(lower.equals("true") ? Value.TRUE : Value.FALSE);
        } else if (KEYWORDS.contains(lower)) {
            emit(lower);
        } else if (!called) {
            column(name);
        } else if (Builtin.named(lower).isPresent()
                || WindowFunction.named(lower).isPresent()) {
            emit("f_" + lower);
        } else {
            throw new FormulaException(
                    "There is no function %s. There are coalesce, least, greatest, abs, exp, ln, times, lag and lead."
                            .formatted(Findings.quote(name)));
        }
        if (called) {
            emit("(");
        }
    }

    private void column(String name) {
        if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
            throw new FormulaException(Findings.quote(name) + " is no column's name.");
        }
        if (!columns.contains(name)) {
            columns.add(name);
        }
        emit("c" + columns.indexOf(name));
    }

    private void literal(Value value) {
        emit("v" + literals.size());
        literals.add(value);
    }

    private void emit(String token) {
        nesting += switch (token) {
            case "(", "case" -> 1;
            case ")", "end" -> -1;
            default -> 0;
        };
        if (++count > MOST_TOKENS || nesting > MOST_NESTING) {
            throw count > MOST_TOKENS
                    ? pastLimit(MOST_TOKENS, "words and signs")
                    : pastLimit(MOST_NESTING, "levels of brackets and cases");
        }
        sql.add(token);
    }

    /** Returns a text literal's label, as a cell with this text would be read. */
    private static String text(String written) {
        String label = LabelRules.normalise(written.strip());
        if (label.isEmpty() || (Value.marksMissing(label) && !NaMeaning.isNa(label))) {
            throw new FormulaException(
                    "A cell that holds %s is null in an expression. Write null, or test it with: is null."
                            .formatted(Findings.quote(label)));
        }
        String fault = LabelRules.faultOf(label, Limits.NONE);
        if (fault != null) {
            throw new FormulaException(fault);
        }
        return label;
    }

    private static String unquoted(String token) {
        String quote = token.substring(0, 1);
        return token.substring(1, token.length() - 1).replace(quote + quote, quote);
    }

    private static FormulaException unreadable(String rest, int at) {
        return new FormulaException(
                rest.startsWith("'") || rest.startsWith("\"")
                        ? "The quote at character %d is not closed.".formatted(at + 1)
                        : "%s, at character %d, is no part of an expression. Put text in single quotes, and an unusual column name in double quotes."
                                .formatted(Findings.quote(rest), at + 1));
    }

    static FormulaException pastLimit(int limit, String what) {
        return new FormulaException(
                "The expression has more than %s %s, which is the limit.".formatted(Figures.count(limit), what));
    }
}
