package dev.surety.table;

import java.util.List;

/**
 * A column that a kind of table has.
 *
 * @param parameter the request parameter that maps it
 * @param names the headers that are recognised, the canonical one first
 * @param shared whether it is a list of cells that may have another part too
 */
public record Column(String parameter, boolean required, List<String> names, boolean shared) {
    public Column(String parameter, boolean required, List<String> names) {
        this(parameter, required, names, false);
    }

    /** Unless it is mapped, it has the cells whose headers begin with the prefix. */
    public static Column shared(String parameter, String prefix) {
        return new Column(parameter, false, List.of(prefix), true);
    }

    public static Column required(String parameter, String... names) {
        return new Column(parameter, true, List.of(names));
    }

    public static Column optional(String parameter, String... names) {
        return new Column(parameter, false, List.of(names));
    }

    public String name() {
        return names.get(0);
    }
}
