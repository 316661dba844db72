package dev.surety.table;

import dev.surety.internal.message.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Collects a file's faults and warnings, so that one answer can list many. */
public final class Findings {

    private static final int MOST_FAULTS = 20;
    private static final int MOST_QUOTED = 60;

    private final List<Fault> faults = new ArrayList<>();
    private final Map<String, Message> warnings = new LinkedHashMap<>();
    private UnaryOperator<Fault> trace = UnaryOperator.identity();

    /** Records a fault, and stops the reading once there are enough to show. */
    public void fault(long line, @Nullable String column, String detail) {
        fault(line, column, Message.plain(detail));
    }

    public void fault(long line, @Nullable String column, Message detail) {
        faults.add(trace.apply(new Fault(detail, line, column)));
        if (faults.size() >= MOST_FAULTS) {
            requireNoFaults();
        }
    }

    /** Sets how a fault's line in a table of several files is turned into its file, and its line there. */
    void traceWith(UnaryOperator<Fault> trace) {
        this.trace = trace;
    }

    public void requireNoFaults() {
        if (!faults.isEmpty()) {
            throw new BadTableException(faults, false);
        }
    }

    /** Keeps the first warning of each kind. */
    public void warn(String kind, Supplier<String> text) {
        advise(kind, () -> Message.plain(text.get()));
    }

    /** Warns as {@link #warn} does, with a message that names what the caller can set. */
    public synchronized void advise(String kind, Supplier<Message> message) {
        warnings.computeIfAbsent(kind, key -> message.get());
    }

    public List<String> warnings() {
        return warningMessages().stream().map(Message::toString).toList();
    }

    public synchronized List<Message> warningMessages() {
        return List.copyOf(warnings.values());
    }

    /** Rewrites a message's own words, and leaves what it quotes as it is. */
    public static String reworded(String message, UnaryOperator<String> change) {
        String[] parts = message.split("\"", -1);
        Arrays.setAll(parts, i -> i % 2 == 0 ? change.apply(parts[i]) : parts[i]);
        return String.join("\"", parts);
    }

    /** Users' text as it appears in a message: quoted, short, and free of control characters. */
    public static String quote(CharSequence text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints()
                .limit(MOST_QUOTED)
                .forEach(c -> quoted.appendCodePoint(
                        Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE ? '?' : c));
        return quoted.append(text.codePoints().count() > MOST_QUOTED ? "…\"" : "\"")
                .toString();
    }
}
