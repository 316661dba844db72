package dev.surety.table;

import dev.surety.engine.mdp.Labels;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What makes a cell a label, and when two labels are the same. */
public final class LabelRules {
    private LabelRules() {}

    /**
     * Returns a label's normal form. {@code 3.0} is {@code 3}, and text is in Unicode form NFC with plain line feeds.
     */
    public static String normalise(String label) {
        int point = label.indexOf('.');
        if (point > 0 && label.endsWith("0") && StringUtils.containsOnly(label.substring(point + 1), '0')) {
            String whole = label.substring(0, point);
            return whole.equals("-0") ? "0" : Labels.isWhole(whole) ? whole : label;
        }
        return Normalizer.normalize(
                label.indexOf('\r') < 0 ? label : label.replaceAll("\r\n?", "\n"), Normalizer.Form.NFC);
    }

    /**
     * Warns of labels that differ only in case, spacing or Unicode form.
     *
     * @param kind what the labels are, in the plural
     */
    public static void warnOfLookalikes(Labels labels, String kind, Findings findings) {
        Map<String, String> folded = new HashMap<>();
        for (String label : labels.names()) {
            String twin = Labels.isWhole(label)
                    ? null
                    : folded.putIfAbsent(
                            Normalizer.normalize(label, Normalizer.Form.NFKC)
                                    .toLowerCase(Locale.ROOT)
                                    .replaceAll("\\s+", " "),
                            label);
            if (twin != null) {
                findings.warn(
                        "lookalike " + kind,
                        () -> "The %s %s and %s differ only by case, spacing or Unicode form. They were kept apart."
                                .formatted(kind, Findings.quote(twin), Findings.quote(label)));
            }
            if (label.startsWith("'") && Sheets.looksLikeFormula(label.substring(1))) {
                findings.warn(
                        "guarded",
                        () -> "The label " + Findings.quote(label)
                                + " starts with the apostrophe that guards a spreadsheet download. It was kept; /content has the exact labels.");
            }
        }
    }

    public static @Nullable String faultOf(String label, Limits limits) {
        if (label.isEmpty()) {
            return "The cell is empty. It must hold a label.";
        } else if (label.length() > limits.labelLength()) {
            return "The label is longer than %d characters, which is this service's limit (surety.limits.label-length)."
                    .formatted(limits.labelLength());
        } else if (!StringUtils.isAsciiPrintable(label)
                && label.codePoints()
                        .anyMatch(c -> (c < ' ' && c != '\t' && c != '\n')
                                || c == 0xFFFE
                                || c == 0xFFFF
                                || Character.getType(c) == Character.SURROGATE)) {
            return "The label " + Findings.quote(label)
                    + " holds a control character or broken text. Check the file's encoding.";
        }
        return null;
    }
}
