package dev.surety.internal.message;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sentence or clause in which request fields and upload parameters are kept apart from the words around them. A
 * caller's own text is always plain words, so no wording can change it.
 */
public record Message(List<Part> parts) {
    public Message {
        parts = List.copyOf(parts);
    }

    /** One piece of a message. */
    public sealed interface Part {}

    public record Words(String text) implements Part {}

    /**
     * Stands for a request field within a message.
     *
     * @param value what to set the field to, or null where the field is only named
     */
    public record Setting(Field field, @Nullable String value) implements Part {}

    /**
     * Stands for an upload parameter within a message.
     *
     * @param value what to set the parameter to. It is empty where the parameter is only named, or is to be left blank
     * @param continues whether the parameter follows another one, as {@code reward} does in
     *     {@code ?compute=x:a&reward=x}
     */
    public record UploadParameter(String name, String value, boolean continues) implements Part {}

    /**
     * Fills each {@code %s} of a template with the next argument. A {@link Field}, a {@link Part} or a message stays
     * data, and anything else becomes words.
     *
     * @throws IllegalArgumentException if the numbers of placeholders and arguments differ
     */
    public static Message of(String template, Object... arguments) {
        String[] words = template.split("%s", -1);
        if (words.length != arguments.length + 1) {
            throw new IllegalArgumentException(arguments.length + " arguments do not fit the template " + template);
        }
        List<Part> parts = new ArrayList<>(List.of(new Words(words[0])));
        for (int i = 0; i < arguments.length; i++) {
            parts.addAll(partsOf(arguments[i]));
            parts.add(new Words(words[i + 1]));
        }
        return new Message(parts);
    }

    /** Returns a message that is only these words, whatever characters they hold. */
    public static Message plain(String text) {
        return new Message(List.of(new Words(text)));
    }

    /** Names an upload parameter, as in {@code ?unit=}. */
    public static Part parameter(String name) {
        return parameter(name, "");
    }

    /** Gives an upload parameter a value, as in {@code ?unitReward=MEAN}. */
    public static Part parameter(String name, String value) {
        return new UploadParameter(name, value, false);
    }

    public String in(Wording wording) {
        return parts.stream().map(part -> spell(part, wording)).collect(joining());
    }

    /** Returns the message in the words of REST, which is also how it is stored and signed. */
    @Override
    public String toString() {
        return in(Wording.REST);
    }

    private static String spell(Part part, Wording wording) {
        if (part instanceof Setting setting) {
            return wording.of(setting);
        }
        return part instanceof UploadParameter parameter ? wording.of(parameter) : ((Words) part).text();
    }

    private static List<Part> partsOf(Object argument) {
        if (argument instanceof Message message) {
            return message.parts;
        } else if (argument instanceof Field field) {
            return List.of(new Setting(field, null));
        }
        return List.of(argument instanceof Part part ? part : new Words(argument.toString()));
    }
}
