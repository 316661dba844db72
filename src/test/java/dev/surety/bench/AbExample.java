package dev.surety.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Writes the A/B example's log into the folder given. */
public final class AbExample {
    private AbExample() {}

    public static void main(String[] args) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder log = new StringBuilder("user,platform,version,retained\n");
        for (int user = 1; user <= 8000; user++) {
            boolean phone = random.nextDouble() < 0.6;
            boolean changed = random.nextBoolean();
            double chance = (phone ? 0.18 : 0.26) + (changed ? 0.035 : 0);
            log.append("%d,%s,%s,%s\n"
                    .formatted(user, phone ? "phone" : "web", changed ? "new" : "old", random.nextDouble() < chance));
        }
        Files.writeString(Path.of(args[0], "test.csv"), log);
    }
}
