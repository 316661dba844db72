package dev.surety.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Writes the files of the README's and the guide's examples into the folder given. */
public final class ManualExamples {
    private ManualExamples() {}

    public static void main(String[] args) throws IOException {
        Map<String, String> files = Map.of(
                "ab-test/test.csv",
                abTest(),
                "checkout/test.csv",
                checkout(),
                "coupon/test.csv",
                coupon(),
                "course/baseline.csv",
                Courses.BASELINE,
                "course/log.csv",
                Courses.USUAL.log(5000, 1),
                "course/tutor.csv",
                Courses.TUTOR,
                "course/today.csv",
                new Courses(1, 0).log(600, 2),
                "course/rollout.csv",
                CourseRollouts.SOUND.log(600, 3));
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path path = Path.of(args[0], file.getKey());
            Files.createDirectories(path.getParent());
            Files.writeString(path, file.getValue());
        }
    }

    private static String abTest() {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder log = new StringBuilder("user,platform,version,retained\n");
        for (int user = 1; user <= 8000; user++) {
            boolean phone = random.nextDouble() < 0.6;
            boolean changed = random.nextBoolean();
            double chance = (phone ? 0.18 : 0.26) + (changed ? 0.035 : 0);
            log.append("%d,%s,%s,%s\n"
                    .formatted(user, phone ? "phone" : "web", changed ? "new" : "old", random.nextDouble() < chance));
        }
        return log.toString();
    }

    /** One click sells more, the banner does nothing, and the timer sells more but doubles the refunds. */
    private static String checkout() {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder log = new StringBuilder("arm,orders_before,bought,refunded\n");
        for (int user = 0; user < 12_000; user++) {
            int arm = random.nextInt(4);
            int before = random.nextInt(5);
            boolean bought = random.nextDouble() < 0.05 + 0.12 * before + new double[] {0, 0.05, 0, 0.07}[arm];
            boolean refunded = bought && random.nextDouble() < (arm == 3 ? 0.25 : 0.08);
            log.append("%s,%d,%d,%d\n"
                    .formatted(
                            List.of("control", "one-click", "banner", "timer").get(arm),
                            before,
                            bought ? 1 : 0,
                            refunded ? 1 : 0));
        }
        return log.toString();
    }

    /** A coupon brings back customers who have stayed away. The others would have bought anyway. */
    private static String coupon() {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder log = new StringBuilder("months_away,channel,offer,bought\n");
        for (int user = 0; user < 10_000; user++) {
            int away = random.nextInt(12);
            boolean coupon = random.nextBoolean();
            boolean bought = random.nextDouble() < (away < 6 ? 0.4 : coupon ? 0.3 : 0.1);
            log.append("%d,%s,%s,%d\n"
                    .formatted(away, random.nextBoolean() ? "web" : "app", coupon ? "coupon" : "none", bought ? 1 : 0));
        }
        return log.toString();
    }
}
