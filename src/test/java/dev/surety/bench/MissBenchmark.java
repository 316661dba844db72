package dev.surety.bench;

import java.util.List;
import java.util.stream.Stream;

/** Counts the logs on which PAIRED or FLOW lies above the true gain. Arguments: the number of logs of each world, and of each trap. */
public final class MissBenchmark {

    private MissBenchmark() {}

    public static void main(String[] args) {
        report(KnownGain.worlds(), Integer.parseInt(args[0]));
        Stream.of(KnownGain.edges(), KnownGain.traps(), KnownGain.everyday())
                .forEach(some -> report(some, Integer.parseInt(args[1])));
    }

    private static void report(List<KnownGain> cases, int logs) {
        cases.forEach(each -> System.out.printf(
                "%s: of %d, %d missed at risk 0.05 and %d at 0.2%n",
                each, logs, each.misses(logs, 0.05), each.misses(logs, 0.2)));
    }
}
