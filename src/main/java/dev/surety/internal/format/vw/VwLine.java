package dev.surety.internal.format.vw;

import dev.surety.internal.format.row.NestedText;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One line of Vowpal Wabbit's text: {@code action:cost:probability 'tag |namespace name:value name=text name}.
 *
 * @param label what was logged, if this line says
 * @param body the text from the first bar on
 */
public record VwLine(
        long number, boolean isShared, @Nullable Label label, String tag, String body) {

    private static final String NUMBER = "[-+]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+";
    private static final Pattern NUMERIC = Pattern.compile(NUMBER);

    /** Two digits after the second colon are the seconds of a time, in values separated by bars. */
    private static final Pattern LABELLED = Pattern.compile(
            "(?:[\\d:.-]++\\h++){0,200}?[^\\s:|,;\"]++:" + NUMBER + ":(?!\\d\\d)" + NUMBER + "(?:\\h[^|]*+)?\\|");

    private static final Pattern UNLABELLED = Pattern.compile("(?:shared\\h[^|]*+|'[^\\s|]*+\\h*+)?\\|");
    private static final int MOST_SNIFFED = 2000;

    record Label(String action, String reward, String probability) {}

    record Feature(String namespace, String name) {}

    /** A feature's number, or its texts if it has any. */
    static final class Value {
        private final SortedSet<String> texts = new TreeSet<>();
        private double number;

        boolean isText() {
            return !texts.isEmpty();
        }

        String cell() {
            return texts.size() == 1 ? texts.first() : json();
        }

        String json() {
            List<String> quoted = texts.stream().map(NestedText::quoted).toList();
            return quoted.isEmpty()
                    ? Spelling.of(number)
                    : quoted.size() == 1 ? quoted.get(0) : NestedText.array(quoted);
        }
    }

    /**
     * Returns whether the text starts with lines in Vowpal Wabbit's format, one of which has a label. A header never
     * looks so.
     */
    public static boolean beginsLog(String text) {
        for (String line : text.lines()
                .map(String::strip)
                .filter(each -> !each.isEmpty() && !isComment(each))
                .limit(MOST_SNIFFED)
                .toList()) {
            if (LABELLED.matcher(line).lookingAt()) {
                return true;
            } else if (!UNLABELLED.matcher(line).lookingAt()) {
                return false;
            }
        }
        return false;
    }

    static boolean isComment(String line) {
        return line.startsWith("#") && line.indexOf('|') < 0;
    }

    static VwLine parse(String text, long number) {
        int bar = text.indexOf('|');
        if (bar < 0) {
            throw BadTableException.at(
                    number, null, "The line has no |. Vowpal Wabbit's form is action:cost:probability | features.");
        }
        String[] words = StringUtils.split(text.substring(0, bar));
        boolean shared = false;
        Label label = null;
        String tag = "";
        String stray = null;
        for (int i = 0; i < words.length; i++) {
            String[] fields = words[i].split(":", -1);
            boolean touchesBar = i == words.length - 1 && !Character.isWhitespace(text.charAt(bar - 1));
            if (words[i].startsWith("'")) {
                tag = words[i].substring(1);
            } else if (i == 0 && words[i].equals("shared")) {
                shared = true;
            } else if (touchesBar && (label != null || fields.length != 3)) {
                tag = words[i];
            } else if (words[i].equals("ccb") || words[i].equals("slates")) {
                throw BadTableException.at(number, null, "Decisions with several slots (CCB or slates) are not read.");
            } else if (fields.length > 3 || (fields.length == 3 && label != null)) {
                throw BadTableException.at(
                        number,
                        null,
                        "A line takes one action:cost:probability, and has "
                                + Findings.quote(text.substring(0, bar).strip()) + ".");
            } else if (fields.length == 3) {
                // Shorter words only list the other actions that were on offer.
                label = new Label(fields[0], reward(fields[1], number, "reward"), fields[2]);
            } else if (fields.length == 1 && !NUMERIC.matcher(words[i]).matches()) {
                stray = words[i];
            }
        }
        if (stray != null && label == null && !shared) {
            // Taken for an action, a misspelt shared line would move all the others by one place.
            throw BadTableException.at(
                    number, null, Findings.quote(stray) + " is neither shared, a label nor a tag. Start a tag with '.");
        }
        return new VwLine(number, shared, label, tag, text.substring(bar));
    }

    /** Minus the cost. */
    static String reward(String cost, long line, String column) {
        double value = NUMERIC.matcher(cost).matches() ? Double.parseDouble(cost) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw BadTableException.at(line, column, "The cost " + Findings.quote(cost) + " is not a finite number.");
        }
        return Spelling.of(-value);
    }

    /**
     * Returns the line's features. As in Vowpal Wabbit, a bare name is 1, repeated numbers add up, and a number on a
     * namespace scales them.
     */
    Map<Feature, Value> features() {
        Map<Feature, Value> features = new LinkedHashMap<>();
        for (String section : StringUtils.split(body, '|')) {
            String[] words = StringUtils.split(section);
            boolean named = !Character.isWhitespace(section.charAt(0));
            String namespace = named ? StringUtils.substringBefore(words[0], ':') : "";
            String factor = named ? StringUtils.substringAfter(words[0], ':') : "";
            if (!factor.isEmpty() && !NUMERIC.matcher(factor).matches()) {
                throw BadTableException.at(
                        number, null, "The namespace " + Findings.quote(words[0]) + " must be scaled by a number.");
            }
            double scale = factor.isEmpty() ? 1 : Double.parseDouble(factor);
            for (int i = named ? 1 : 0; i < words.length; i++) {
                int colon = words[i].indexOf(':');
                int cut = colon >= 0 ? colon : words[i].indexOf('=');
                String name = cut < 0 ? words[i] : words[i].substring(0, cut);
                String given = cut < 0 ? "1" : words[i].substring(cut + 1);
                // A value without a name is known by its place.
                Value value = features.computeIfAbsent(
                        new Feature(namespace, name.isEmpty() ? "_" + (named ? i - 1 : i) : name), key -> new Value());
                if (cut == colon && NUMERIC.matcher(given).matches()) {
                    value.number += scale * Double.parseDouble(given);
                } else {
                    value.texts.add(given);
                }
            }
        }
        return features;
    }

    /** Returns the features as they are written, with single spaces. */
    String text() {
        return StringUtils.normalizeSpace(body.substring(1));
    }
}
