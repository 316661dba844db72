package dev.surety.internal.export;

import static java.util.stream.Collectors.joining;

import dev.surety.internal.json.StoredJson;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Writes JsonLogic, in which flagd's targeting rules are written. Its arguments and results are JSON text. */
final class JsonLogic {
    static final String TRUE = "true";
    static final String FALSE = "false";
    static final String NULL = "null";

    private JsonLogic() {}

    static String call(String operator, String... arguments) {
        return call(operator, List.of(arguments));
    }

    static String call(String operator, List<String> arguments) {
        return Words.bounded("{" + text(operator) + ":" + array(arguments.stream()) + "}");
    }

    static String array(Stream<String> elements) {
        return elements.collect(joining(",", "[", "]"));
    }

    static String text(String label) {
        return StoredJson.write(label);
    }

    static String not(String test) {
        return test.equals(TRUE) ? FALSE : test.equals(FALSE) ? TRUE : call("!", test);
    }

    /**
     * Joins tests with {@code and}. Each test is worked out only if those before it hold, so an earlier one can guard
     * it.
     */
    static String all(String... tests) {
        return joined("and", TRUE, tests);
    }

    static String any(String... tests) {
        return joined("or", FALSE, tests);
    }

    private static String joined(String operator, String neutral, String... tests) {
        List<String> left = Arrays.stream(tests)
                .filter(test -> !test.equals(neutral))
                .distinct()
                .toList();
        if (left.contains(not(neutral))) {
            return not(neutral);
        }
        return left.isEmpty() ? neutral : left.size() == 1 ? left.get(0) : call(operator, left);
    }
}
