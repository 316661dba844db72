package dev.surety.support;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaConstructor;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The project's code that one method can run, by rapid type analysis: a virtual call reaches the overriding methods of
 * the classes that reached code constructs. A class that is named as {@code X.class} may be built by reflection, so its
 * constructors and its fields' classes count too.
 */
public final class CallGraph {
    private final JavaClasses project;
    private final Predicate<JavaCodeUnit> isCut;
    private final Set<JavaCodeUnit> reached = new HashSet<>();
    private final Set<JavaClass> touched = new HashSet<>();
    private final Set<JavaClass> constructed = new HashSet<>();
    private final Set<JavaClass> reflected = new HashSet<>();
    private final Deque<JavaCodeUnit> open = new ArrayDeque<>();

    /** @param isCut picks the entry points at which the walk stops, without counting them */
    public CallGraph(JavaClasses project, JavaCodeUnit start, Predicate<JavaCodeUnit> isCut) {
        this.project = project;
        this.isCut = isCut;
        reach(start);
        while (!open.isEmpty()) {
            while (!open.isEmpty()) {
                follow(open.pop());
            }
            List.copyOf(constructed).forEach(this::reachOverrides);
        }
    }

    public Set<JavaCodeUnit> methods() {
        return reached;
    }

    /** Returns the source files that hold any reached code, relative to the source folder. */
    public SortedSet<String> files() {
        return touched.stream()
                .map(type -> type.getPackageName().replace('.', '/') + "/"
                        + type.getSource().orElseThrow().getFileName().orElseThrow())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Returns the lines of code in those files. Comments do not count, so that explaining a proof is never a cost. */
    public long lines(Path sources) {
        return files().stream()
                .mapToLong(file -> Tables.read(sources.resolve(file))
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.matches("(/\\*|\\*|//|import ).*|"))
                        .count())
                .sum();
    }

    private void follow(JavaCodeUnit unit) {
        Stream.concat(unit.getCallsFromSelf().stream(), unit.getCodeUnitReferencesFromSelf().stream())
                .forEach(access -> access.getTarget().resolveMember().ifPresent(this::reach));
        unit.getFieldAccesses().forEach(access -> touch(access.getTargetOwner()));
        unit.getReferencedClassObjects().forEach(named -> reflect(named.getValue()));
    }

    private void reach(JavaCodeUnit unit) {
        if (isOwn(unit.getOwner()) && !isCut.test(unit) && reached.add(unit)) {
            touch(unit.getOwner());
            open.push(unit);
            if (unit instanceof JavaConstructor) {
                constructed.add(unit.getOwner());
            }
        }
    }

    private void touch(JavaClass type) {
        if (isOwn(type) && touched.add(type)) {
            type.getStaticInitializer().ifPresent(this::reach);
        }
    }

    private void reflect(JavaClass type) {
        if (isOwn(type) && reflected.add(type)) {
            touch(type);
            if (type.isRecord()) {
                type.getConstructors().forEach(this::reach);
                type.getFields().forEach(field -> field.getAllInvolvedRawTypes().forEach(this::reflect));
            }
        }
    }

    /** A library may call any method that overrides one of its own. */
    private void reachOverrides(JavaClass type) {
        List<JavaMethod> inherited = type.getAllMethods().stream()
                .filter(method -> !method.getOwner().equals(type)
                        && !method.getModifiers().contains(JavaModifier.STATIC)
                        && (reached.contains(method) || !isOwn(method.getOwner())))
                .toList();
        for (JavaMethod own : type.getMethods()) {
            if (inherited.stream()
                    .anyMatch(method -> method.getName().equals(own.getName())
                            && method.getParameters().size()
                                    == own.getParameters().size())) {
                reach(own);
            }
        }
    }

    private boolean isOwn(JavaClass type) {
        return project.contain(type.getName());
    }
}
