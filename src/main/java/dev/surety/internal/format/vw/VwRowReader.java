package dev.surety.internal.format.vw;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.row.Spool;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Limits;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads Vowpal Wabbit's text for contextual bandits: a decision on each line (cb), or in each block of lines with one line
 * for each action (cb_adf). First passes find which it is, and the features.
 */
public final class VwRowReader implements RowReader {

    private static final String FORM = "action:cost:probability";
    private static final int MOST_COMPARED = 1000;

    private final Findings findings;
    private final VwFeatures features;
    private final boolean multiline;
    private final Lines lines;
    private final Map<String, String> featuresOfAction = new HashMap<>();
    private boolean tagged;
    private boolean headed;

    /**
     * Holds one logged decision.
     *
     * @param context the line that holds the decision's features, if there is one
     */
    private record Decision(
            VwLine chosen,
            VwLine.Label label,
            String action,
            @Nullable VwLine context) {

        String tag() {
            return context == null || !chosen.tag().isEmpty() ? chosen.tag() : context.tag();
        }

        Map<VwLine.Feature, VwLine.Value> features() {
            return context == null ? Map.of() : context.features();
        }
    }

    public VwRowReader(Spool spool, Limits limits, Findings findings) throws IOException {
        this.findings = findings;
        this.features = new VwFeatures(limits);
        try (Lines first = new Lines(spool)) {
            multiline = isMultiline(first);
        }
        try (Lines second = new Lines(spool)) {
            for (Decision decision = decision(second); decision != null; decision = decision(second)) {
                features.learn(decision.features());
                tagged |= !decision.tag().isEmpty();
            }
        }
        lines = new Lines(spool);
    }

    @Override
    public boolean next(Row row) throws IOException {
        if (!headed) {
            headed = true;
            row.begin(1);
            fill(row, "action", "reward", "propensity", "tag", "action_features");
            features.names().forEach(row::add);
            return true;
        }
        Decision decision = decision(lines);
        if (decision == null) {
            return false;
        }
        row.begin(decision.chosen().number());
        String own = multiline ? decision.chosen().text() : "";
        fill(row, decision.action(), decision.label().reward(), decision.label().probability(), decision.tag(), own);
        features.addTo(row, decision.features());
        if (multiline
                && featuresOfAction.size() < MOST_COMPARED
                && !featuresOfAction
                        .computeIfAbsent(decision.action(), key -> own)
                        .equals(own)) {
            findings.advise(
                    "moving actions",
                    () -> Message.of(
                            "The action is the chosen line's place in its block, from 0, but one place holds different "
                                    + "features on line %s than before. If the actions change places, use %s.",
                            decision.chosen().number(), Message.parameter("action", "action_features")));
        }
        return true;
    }

    @Override
    public String format() {
        return multiline ? "Vowpal Wabbit text, cb_adf" : "Vowpal Wabbit text";
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private void fill(Row row, String action, String reward, String propensity, String tag, String actionFeatures) {
        row.add(action);
        row.add(reward);
        row.add(propensity);
        if (tagged) {
            row.add(tag);
        }
        if (multiline) {
            row.add(actionFeatures);
        }
    }

    /** Blocks show in a shared line, or in lines without a label where no block has two labels. */
    private static boolean isMultiline(Lines lines) throws IOException {
        boolean unlabelled = false;
        int labels = 0;
        for (VwLine line = lines.next(); line != null; line = lines.next()) {
            labels = (lines.afterGap ? 0 : labels) + (line.label() == null ? 0 : 1);
            if (line.isShared() || labels > 1) {
                return line.isShared();
            }
            unlabelled |= line.label() == null;
        }
        return unlabelled;
    }

    private @Nullable Decision decision(Lines source) throws IOException {
        VwLine first = source.next();
        if (first == null) {
            return null;
        }
        Decision decision = null;
        VwLine shared = first.isShared() && multiline ? first : null;
        int place = 0;
        for (VwLine line = shared == null ? first : source.nextInBlock();
                line != null;
                line = multiline ? source.nextInBlock() : null) {
            VwLine.Label label = line.label();
            if (line.isShared() || (label != null && decision != null)) {
                throw BadTableException.at(
                        line.number(),
                        null,
                        "A block takes one shared line at its top, and one " + FORM
                                + ". Put an empty line between two decisions.");
            } else if (label != null) {
                // Vowpal Wabbit ignores the number in such a label, and most logs write 0.
                decision = multiline
                        ? new Decision(line, label, Integer.toString(place), shared)
                        : new Decision(line, label, label.action(), line);
            }
            place++;
        }
        if (decision == null) {
            throw BadTableException.at(
                    first.number(),
                    null,
                    "The example has no " + FORM + ". Add what was logged, or remove the example.");
        }
        return decision;
    }

    /** The lines that are not empty. */
    private static final class Lines implements AutoCloseable {

        private final BufferedReader reader;
        private final char[] buffer = new char[1 << 14];
        private final StringBuilder text = new StringBuilder();
        private int at;
        private int end;
        private char previous;
        private long number;
        private boolean afterGap;

        Lines(Spool spool) throws IOException {
            reader = Files.newBufferedReader(spool.file());
        }

        @Nullable
        VwLine next() throws IOException {
            afterGap = false;
            for (String line = read(); line != null; line = read()) {
                if (!line.isEmpty()) {
                    return VwLine.parse(line, number);
                }
                afterGap = true;
            }
            return null;
        }

        @Nullable
        VwLine nextInBlock() throws IOException {
            String line = read();
            return line == null || line.isEmpty() ? null : VwLine.parse(line, number);
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }

        private @Nullable String read() throws IOException {
            String line = readAny();
            while (line != null && VwLine.isComment(line)) {
                line = readAny();
            }
            return line;
        }

        /** Reads the next line. Unlike readLine, this stops before one line fills the heap. */
        private @Nullable String readAny() throws IOException {
            number++;
            text.setLength(0);
            while (at < end || refill()) {
                char c = buffer[at++];
                boolean secondHalf = c == '\n' && previous == '\r';
                previous = c;
                if (c == '\r' || (c == '\n' && !secondHalf)) {
                    return text.toString().strip();
                } else if (text.length() >= Row.MOST_CHARS) {
                    throw BadTableException.at(number, null, "The line is too long to be a row.");
                } else if (c != '\n' && c != '\uFEFF' && c != '\u001A') {
                    text.append(c == '\u00A0' ? ' ' : c);
                }
            }
            return text.isEmpty() ? null : text.toString().strip();
        }

        private boolean refill() throws IOException {
            at = 0;
            end = reader.read(buffer);
            return end > 0;
        }
    }
}
