package dev.surety.table;

import static java.util.stream.Collectors.joining;

import dev.surety.internal.text.NameFolding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds a column by name. Case, spaces and punctuation do not count, but a sign does. */
public final class ColumnNames {
    private static final Pattern SIGN = Pattern.compile("[\\s(]*[-−–!~¬].*", Pattern.DOTALL);

    private final List<String> names = new ArrayList<>();
    private final List<String> folded = new ArrayList<>();
    private final BitSet hidden = new BitSet();

    public ColumnNames(List<String> names) {
        names.forEach(this::add);
    }

    /** Returns the places with this name: those spelt exactly so, if there are any. */
    public int[] find(String name) {
        int[] exact = shown().filter(cell -> names.get(cell).equals(name)).toArray();
        return exact.length > 0
                ? exact
                : Arrays.stream(alike(name))
                        .filter(cell -> isSigned(names.get(cell)) == isSigned(name))
                        .toArray();
    }

    /** Lists the first 15 column names for a message, as in: "age", "channel" and more. */
    public String listing() {
        return shown().limit(15).mapToObj(names::get).map(Findings::quote).collect(joining(", "))
                + (shown().count() > 15 ? " and more." : ".");
    }

    /** Returns the places whose names match this one once folded, whatever their sign. */
    int[] alike(String name) {
        String key = NameFolding.fold(name);
        return shown().filter(cell -> !key.isEmpty() && folded.get(cell).equals(key))
                .toArray();
    }

    int add(String name) {
        names.add(name);
        folded.add(NameFolding.fold(name));
        return names.size() - 1;
    }

    void hide(int cell) {
        hidden.set(cell);
    }

    List<String> all() {
        return names;
    }

    private IntStream shown() {
        return IntStream.range(0, names.size()).filter(cell -> !hidden.get(cell));
    }

    private static boolean isSigned(String name) {
        return SIGN.matcher(name).matches();
    }
}
