package dev.surety.bench;

import dev.surety.engine.mdp.Range;
import dev.surety.support.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Writes the example's files into the folder given. */
public final class RetentionExample {

    private RetentionExample() {}

    public static void main(String[] args) throws IOException {
        // Each month a customer pays 1, or 0.6 with a discount. The team discounts freely, and seldom calls.
        String baseline = """
                new,nothing,0.6
                new,discount,0.2
                new,call,0.2
                regular,nothing,0.3
                regular,discount,0.6
                regular,call,0.1
                at-risk,nothing,0.5
                at-risk,discount,0.3
                at-risk,call,0.2
                """;
        World world = World.of(
                rows("new,nothing", 1, 0.35, 0.35)
                        + rows("new,discount", 0.6, 0.5, 0.3)
                        + rows("new,call", 0.8, 0.8, 0.12)
                        + rows("regular,nothing", 1, 0.82, 0.13)
                        + rows("regular,discount", 0.6, 0.85, 0.11)
                        + rows("regular,call", 0.8, 0.8, 0.14)
                        + rows("at-risk,nothing", 1, 0.1, 0.3)
                        + rows("at-risk,discount", 0.6, 0.6, 0.28)
                        + rows("at-risk,call", 0.8, 0.3, 0.35),
                baseline,
                "new",
                0.9,
                new Range(0, 1),
                36);
        Files.writeString(Path.of(args[0], "baseline.csv"), "state,action,probability\n" + baseline);
        Files.writeString(
                Path.of(args[0], "log.csv"),
                world.journal(1500, new SplittableRandom(1)).csv().replaceFirst("episode,step", "customer,month"));
        System.out.printf(
                "True returns: baseline %.3f, optimum %.3f%n", world.value(world.baseline()), world.optimum());
    }

    private static String rows(String pair, double reward, double regular, double atRisk) {
        return "%1$s,regular,%3$s,%2$s\n%1$s,at-risk,%4$s,%2$s\n%1$s,gone,%5$s,%2$s\n"
                .formatted(pair, reward, regular, atRisk, 1 - regular - atRisk);
    }
}
