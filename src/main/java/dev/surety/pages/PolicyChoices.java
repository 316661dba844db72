package dev.surety.pages;

import java.util.LinkedHashMap;
import java.util.Map;

/** The form's lists of policies. A choice is one of the words here, or one of the two prefixes with an action or a stored policy's id. */
final class PolicyChoices {
    static final String ALWAYS = "always:";
    static final String STORED = "stored:";
    static final String FILE = "file";
    static final String COMPARE = "compare";
    static final String PROPOSE = "propose";

    private PolicyChoices() {}

    /** Returns the field that holds the choice for the baseline, the candidate or the logger. */
    static String fieldOf(String role) {
        return role + "Policy";
    }

    /** Returns a list's values and their texts. What was chosen stays in it, even if the log no longer has it, so that no choice turns into another. */
    static Map<String, String> of(String role, FormFields form, LogView log) {
        Map<String, String> choices = new LinkedHashMap<>();
        choices.put(
                "",
                role.equals("baseline")
                        ? (form.isExample() ? "The example's" : "Choose…")
                        : switch (form.kind()) {
                            case "test" -> "Each of the other arms";
                            case "rollout" -> "Choose…";
                            default -> "Whatever Surety proposes";
                        });
        log.actions()
                .keySet()
                .forEach(action -> choices.put(ALWAYS + action, "Always " + PageText.shortened(action, 40)));
        String chosen = form.get(fieldOf(role));
        if (chosen.startsWith(ALWAYS)) {
            choices.putIfAbsent(
                    chosen,
                    "Always " + PageText.shortened(chosen.substring(ALWAYS.length()), 40)
                            + (log.actions().isEmpty() ? "" : ", which this log never shows"));
        } else if (chosen.startsWith(STORED)) {
            choices.put(chosen, "As it was last time");
        }
        choices.put(FILE, "As in a file");
        if (role.equals("candidate")
                && (form.kind().matches("test|") || chosen.equals(COMPARE) || chosen.equals(PROPOSE))) {
            choices.put(COMPARE, "Each of the other arms, in a comparison");
            choices.put(PROPOSE, "Rules that Surety learns");
        }
        return choices;
    }
}
