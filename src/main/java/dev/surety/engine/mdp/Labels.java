package dev.surety.engine.mdp;

import static java.util.stream.Collectors.joining;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Distinct names, numbered from zero. */
public final class Labels {

    public static final int ABSENT = -1;

    /**
     * Orders labels with whole numbers first, by value, and then all other text by UTF-16 code unit. Digests depend on
     * this order.
     */
    public static final Comparator<String> ORDER = (a, b) -> {
        boolean whole = isWhole(a);
        if (whole != isWhole(b)) {
            return whole ? -1 : 1;
        }
        return whole ? Long.compare(Long.parseLong(a), Long.parseLong(b)) : a.compareTo(b);
    };

    private final List<String> names;
    private final Object2IntOpenHashMap<String> numbers;

    private Labels(List<String> names) {
        this.names = names;
        this.numbers = new Object2IntOpenHashMap<>(names.size());
        numbers.defaultReturnValue(ABSENT);
        for (int i = 0; i < names.size(); i++) {
            if (numbers.put(names.get(i), i) != ABSENT) {
                throw new IllegalArgumentException("Repeated label: " + names.get(i));
            }
        }
    }

    /** Numbers the names in the order given. */
    public static Labels of(List<String> names) {
        return new Labels(List.copyOf(names));
    }

    /** Numbers the distinct names in {@link #ORDER}. */
    public static Labels sorted(Stream<String> names) {
        return new Labels(names.distinct().sorted(ORDER).toList());
    }

    public int size() {
        return names.size();
    }

    public String get(int number) {
        return names.get(number);
    }

    public List<String> names() {
        return names;
    }

    /** Returns the name's number, or {@link #ABSENT}. */
    public int numberOf(String name) {
        return numbers.getInt(name);
    }

    /** Returns, for each of these labels, its number among the others, or {@link #ABSENT}. */
    public int[] numbersIn(Labels others) {
        return names.stream().mapToInt(others::numberOf).toArray();
    }

    /** Returns the name in as many parentheses as it takes to differ from every label. */
    public String unused(String name) {
        String wrapped = "(" + name + ")";
        return numberOf(wrapped) == ABSENT ? wrapped : unused(wrapped);
    }

    /** Joins the parts of a compound label with bars, escaped so that different parts give different labels. */
    public static String join(String... parts) {
        return Arrays.stream(parts)
                .map(part -> part.replace("\\", "\\\\").replace("|", "\\|"))
                .collect(joining("|"));
    }

    /** Returns whether the text is a whole number of at most 18 digits, with no leading zero or plus sign. */
    public static boolean isWhole(CharSequence text) {
        int from = !text.isEmpty() && text.charAt(0) == '-' ? 1 : 0;
        int digits = text.length() - from;
        if (digits < 1 || digits > 18 || (text.charAt(from) == '0' && text.length() > 1)) {
            return false;
        }
        for (int i = from; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }
}
