package dev.surety.bench;

import dev.surety.certification.Cases;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Counts right and wrong ACCEPTs on repeated decisions. Arguments: the number of logs for the right ones, and for the wrong ones. */
public final class EpisodeBenchmark {
    private EpisodeBenchmark() {}

    public static void main(String[] args) {
        int few = Integer.parseInt(args[0]);
        int many = Integer.parseInt(args[1]);
        Courses faint = new Courses(0.3, 0.1);
        double gain = faint.gain(Cases.policy(Courses.TUTOR_ONCE));
        System.out.printf("The capped rule's true gain: %.3f%n", gain);
        for (int learners : new int[] {10_000, 20_000, 40_000}) {
            count("given, " + learners, few, seed -> Courses.certify(faint.log(learners, seed), Courses.TUTOR_ONCE));
            List<Cases.Result> learned =
                    count("learned, " + learners, few, seed -> Courses.certify(faint.log(learners, seed), null));
            System.out.printf(
                    "    median true gain %.3f%n",
                    new Median()
                            .evaluate(learned.stream()
                                    .mapToDouble(each -> faint.gain(each.candidate()))
                                    .toArray()));
        }
        for (Prompts kind : Prompts.values()) {
            count("each decision, " + kind, few, seed -> Prompts.certify(kind.log(200, 100, seed), Prompts.AT_HOME));
        }

        Courses none = new Courses(0, 0.3);
        double margin = Courses.USUAL.gain(Cases.policy(Courses.TUTOR_ONCE));
        count("wrong: no gain, given", many, seed -> Courses.certify(none.log(3000, seed), Courses.TUTOR_ONCE));
        count("wrong: no gain, learned", many, seed -> Courses.certify(none.log(3000, seed), null));
        count(
                "wrong: the margin is the true gain",
                many,
                seed -> Courses.certify(Courses.USUAL.log(3000, seed), Courses.TUTOR_ONCE, "margin", margin));
        count(
                "wrong: each decision, no gain",
                many,
                seed -> Prompts.certify(Prompts.USELESS.log(9, 300, seed), Prompts.AT_HOME));
        for (CourseRollouts kind : CourseRollouts.values()) {
            count("rollout, " + kind, many, seed -> CourseRollouts.certify(kind.log(2000, seed)));
        }
        double uncapped = Courses.USUAL.gain(Cases.policy(Courses.TUTOR));
        count(
                "wrong: a rollout's margin is the true gain",
                many,
                seed -> CourseRollouts.certify(CourseRollouts.SOUND.log(2000, seed), "margin", uncapped));
        count(
                "false alarms: a horizon",
                many,
                seed -> Courses.certify(Courses.USUAL.log(3000, seed), Courses.TUTOR_ONCE, "margin", -9));
    }

    private static List<Cases.Result> count(String name, int logs, IntFunction<Cases.Result> run) {
        List<Cases.Result> results =
                IntStream.rangeClosed(1, logs).mapToObj(run).toList();
        System.out.printf(
                "%s: %d of %d accepted, %d with a finding%n",
                name,
                results.stream().filter(Cases.Result::accepted).count(),
                logs,
                results.stream()
                        .filter(each -> !each.certificate().findings().isEmpty())
                        .count());
        return results;
    }
}
