package dev.surety.table;

import java.util.List;

/**
 * A column that a kind of table has.
 *
 * @param parameter the request parameter that maps it
 * @param names the headers that are recognised, the canonical one first
 */
public record Column(String parameter, boolean required, List<String> names) {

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
