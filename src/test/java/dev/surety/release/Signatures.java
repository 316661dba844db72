package dev.surety.release;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;

/** Spells out a type as lines that each start with its name, and state one thing that outside code can rely on. */
final class Signatures {

    private static final String DEMAND = " must implement ";
    private static final Set<String> OF_EVERY_OBJECT = Set.of("equals(java.lang.Object)", "hashCode()", "toString()");

    private Signatures() {}

    static Stream<String> of(Class<?> type) {
        String name = type.getName();
        List<String> lines = new ArrayList<>(List.of(declaration(type)));
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
            lines.add(name + " can be extended");
        }
        if (!Modifier.isAbstract(type.getModifiers()) && !type.isEnum()) {
            lines.add(name + " is concrete");
        }
        supertypes(type)
                .filter(parent -> isVisible(raw(parent)) && !parent.equals(Object.class))
                .forEach(parent -> lines.add(name + " is a " + parent.getTypeName()));
        Stream.of(type.getDeclaredConstructors())
                .filter(Signatures::isVisible)
                .forEach(made -> lines.add(prefix(type, made) + "new" + parameters(made) + checkedExceptions(made)));
        // Inherited members count as the type's own, so that moving one to a supertype breaks nothing.
        Stream.concat(Stream.of(type), supertypes(type).map(Signatures::raw))
                .filter(owner -> !owner.getName().startsWith("java."))
                .forEach(owner -> lines.addAll(members(type, owner)));
        if (!type.isEnum()) {
            Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
                    .filter(method -> Modifier.isAbstract(method.getModifiers()) && !isOfEveryObject(method))
                    .forEach(method -> lines.add(name + DEMAND + method.getName() + parameters(method)));
        }
        return lines.stream();
    }

    static String declaration(Class<?> type) {
        return type.getName()
                + (Modifier.isPublic(type.getModifiers()) ? " public " : " protected ")
                + (Modifier.isStatic(type.getModifiers()) ? "static " : "")
                + (type.isInterface() ? "interface" : "class")
                + typeParameters(type.getTypeParameters());
    }

    static String method(Class<?> type, Method method) {
        return prefix(type, method) + method.getName() + typeParameters(method.getTypeParameters()) + parameters(method)
                + ": " + method.getGenericReturnType().getTypeName() + checkedExceptions(method);
    }

    static String typeOf(String line) {
        return line.substring(0, line.indexOf(' '));
    }

    /** Whether the line binds those who implement the type, so that it may go and may not come. */
    static boolean isDemand(String line) {
        return line.contains(DEMAND);
    }

    static String madePublic(String line) {
        return line.replace(" protected ", " public ");
    }

    static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static List<String> members(Class<?> type, Class<?> owner) {
        boolean inheritsStaticMethods = owner.equals(type) || !owner.isInterface();
        return Stream.concat(
                        Stream.of(owner.getDeclaredFields())
                                .filter(Signatures::isVisible)
                                .map(field -> prefix(type, field)
                                        + (Modifier.isFinal(field.getModifiers()) ? "final " : "") + field.getName()
                                        + ": " + field.getGenericType().getTypeName()),
                        Stream.of(owner.getDeclaredMethods())
                                .filter(method -> isVisible(method) && !isOfEveryObject(method))
                                .filter(method -> inheritsStaticMethods || !Modifier.isStatic(method.getModifiers()))
                                .map(method -> method(type, method)))
                .toList();
    }

    private static boolean isOfEveryObject(Method method) {
        return OF_EVERY_OBJECT.contains(method.getName() + parameters(method));
    }

    private static Stream<Type> supertypes(Class<?> type) {
        return Stream.concat(Stream.of(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(Objects::nonNull)
                .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(raw(parent))));
    }

    private static Class<?> raw(Type type) {
        return ResolvableType.forType(type).toClass();
    }

    private static String prefix(Class<?> type, Member member) {
        return type.getName() + " "
                + Modifier.toString(member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC))
                + " ";
    }

    private static String parameters(Executable executable) {
        String list = Stream.of(executable.getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(joining(", ", "(", ")"));
        return executable.isVarArgs() ? list.replaceFirst("\\[]\\)$", "...)") : list;
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(variable -> variable.getName() + " extends "
                                + Stream.of(variable.getBounds())
                                        .map(Type::getTypeName)
                                        .collect(joining(" & ")))
                        .collect(joining(", ", "<", ">"));
    }

    private static String checkedExceptions(Executable executable) {
        String names = Stream.of(executable.getExceptionTypes())
                .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
                .map(Class::getName)
                .sorted()
                .collect(joining(", "));
        return names.isEmpty() ? "" : " throws " + names;
    }
}
