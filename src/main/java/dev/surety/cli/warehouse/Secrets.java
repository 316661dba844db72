package dev.surety.cli.warehouse;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps passwords and tokens out of messages, and out of the query that is stored. Drivers quote their URL in their errors. */
public final class Secrets {
    public static final String PASSWORD_VARIABLE = "SURETY_JDBC_PASSWORD";

    private static final String HIDDEN = "***";
    private static final String NAME =
            "\\w*(?:password|passwd|pwd|passphrase|secret|token|credentials?|(?:access|private|api|account)_?key)\\w*";

    /** Each has the secret as its first group: in a URL's parameter, before a URL's host, and after a keyword of SQL. */
    private static final List<Pattern> FORMS = Stream.of(
                    "\\b" + NAME + "=(\\{[^}]*}|[^\\s&;'\"]+)",
                    "://[^\\s/:@]*:([^\\s@]+)@",
                    "\\b(?:password|secret|session_token)\\s+'([^']+)'")
            .map(form -> Pattern.compile(form, Pattern.CASE_INSENSITIVE))
            .toList();

    /** The secrets, with the longest first, since one may hold another. */
    private final List<String> known;

    /** @param texts such as a command's arguments, in which the secrets are looked for */
    public Secrets(List<String> texts, @Nullable String password) {
        this.known = Stream.concat(
                        Stream.ofNullable(password),
                        texts.stream()
                                .flatMap(text -> FORMS.stream()
                                        .flatMap(form -> form.matcher(text).results()))
                                .map(found -> found.group(1))
                                .flatMap(secret -> Stream.of(secret, decoded(secret))))
                .filter(secret -> !secret.isBlank())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    /** Returns a text without the secrets, and with no more of a JDBC URL than its kind. */
    public String hiddenIn(String text) {
        String hidden = text.replaceAll("(?i)(jdbc:\\w+:)[^\\s'\"]+", "$1" + HIDDEN);
        for (String secret : known) {
            hidden = hidden.replace(secret, HIDDEN);
        }
        return hidden;
    }

    private static String decoded(String secret) {
        try {
            return URLDecoder.decode(secret, UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return secret;
        }
    }
}
