package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.certification.Interval;
import dev.surety.certification.ReturnKind;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.method.Method;
import dev.surety.job.JobStatus;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The service's terms and figures, for a reader who does not know the mathematics. */
final class PageText {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("d MMM yyyy, HH:mm 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private PageText() {}

    static String time(Instant instant) {
        return TIME.format(instant);
    }

    static String count(long count, String noun) {
        return Figures.count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    static String size(StoredDataset log) {
        String episodes = log.oneStep()
                ? ""
                : log.episodes() == 0 ? " without an order" : " in " + count(log.episodes(), "episode");
        int features = log.shape().features().size();
        String known = Stream.of(
                        log.shape().stateless() ? "" : count(log.states(), "state"),
                        features == 0 ? "" : count(features, "feature"))
                .filter(part -> !part.isEmpty())
                .collect(joining(", "));
        return count(log.transitions(), "decision") + episodes + ", with " + (known.isEmpty() ? "" : known + " and ")
                + count(log.actions(), "action") + ".";
    }

    /** Shortens a text in the middle and keeps both ends, since the labels of one table often differ only at one of them. */
    static String shortened(String text, int most) {
        if (text.codePointCount(0, text.length()) <= most) {
            return text;
        }
        return text.substring(0, text.offsetByCodePoints(0, most / 2)) + "…"
                + text.substring(text.offsetByCodePoints(text.length(), 1 - most / 2));
    }

    /** Returns a share as a rounded percentage. Only none shows as 0%, and only all as 100%. */
    static String percent(double share) {
        if (share > 0 && share < 0.001) {
            return "<0.1%";
        } else if (share > 0.999 && share < 1) {
            return ">99.9%";
        }
        return Figures.brief(Math.rint(1000 * share) / 10) + "%";
    }

    /** Returns the percentage of a confidence or a risk, which must not be rounded. */
    static String exactPercent(double share) {
        return Figures.full(100 * share) + "%";
    }

    /** Says what an absolute or a relative margin asks for. */
    static String margin(@Nullable Double margin, @Nullable Double share) {
        double asked = requireNonNull(share != null ? share : margin);
        return (asked < 0 ? "A loss of less than " : "A gain above ")
                + (share != null
                        ? exactPercent(Math.abs(asked)) + " of the baseline's return,"
                        : Figures.full(Math.abs(asked)));
    }

    /**
     * Says which rewards count, as the end of a sentence.
     *
     * @param episodes whether the log is known to have episodes, of which a discount of 0 reads only the first rows
     */
    static String reach(ReturnKind kind, boolean episodes) {
        double discount = requireNonNullElse(kind.discount(), 0.0);
        String discounted = "at a discount of " + Figures.full(discount);
        if (kind.horizon() != null) {
            return "over a horizon of " + count(kind.horizon(), "step") + (discount == 1 ? "" : ", " + discounted);
        } else if (discount > 0) {
            return discounted;
        }
        return episodes && !kind.eachDecision()
                ? "for the first decision of each episode"
                : "for each decision by itself";
    }

    /** Says how an episode's rewards add up to its return, as the end of a sentence. */
    static String steps(ReturnKind kind) {
        double discount = requireNonNull(kind.discount());
        if (discount == 0) {
            return ", of which only the first step counts";
        }
        return (kind.horizon() == null ? "" : ", over a horizon of " + count(kind.horizon(), "step"))
                + (discount == 1 ? "" : ", with each step worth " + Figures.full(discount) + " times the one before");
    }

    static String range(Interval range) {
        return Figures.full(range.min()) + " to " + Figures.full(range.max());
    }

    static String name(JobStatus status) {
        return StringUtils.capitalize(status.name().toLowerCase(Locale.ROOT));
    }

    static String meaning(Method method) {
        return switch (method) {
            case AUTO -> "tries several methods";
            case NOMINAL -> "takes the best policy for the estimated system";
            case REWARD_ADJUSTED -> "marks each reward down by its uncertainty";
            case ROBUST -> "takes the policy with the best worst case";
            case AUGMENTED_ROBUST -> "takes the best simulated policy whose worst case clears the baseline";
            case ROBUST_REGRET -> "changes only what gains in every system that fits the data";
            case SPIBB -> "keeps the baseline for actions that were seldom logged";
            case SOFT_SPIBB -> "moves from the baseline as far as the data allows";
            case COVERED -> "weighs the estimated gain against leaning on thin data";
            case APPROXIMATE_REGRET ->
                "takes the best worst case, while trusting the estimates of the baseline's own actions";
            case LEARNED_RULES -> "learns a few rules from the features";
        };
    }

    static String meaning(Check check) {
        return switch (check) {
            case AUTO -> "picks the most promising check";
            case WORST_CASE -> "takes the worst of all systems that fit the data";
            case REPLAY -> "replays the policies on logged steps that were set aside";
            case IMPORTANCE_SAMPLING -> "reweighs logged episodes that were set aside";
            case PAIRED -> "reweighs only the logged decisions on which the two policies differ";
            case STEPWISE -> "reweighs each reward by the logged steps that led to it";
            case FLOW -> "follows the difference between the two policies through the logged steps";
            case NORMAL_APPROXIMATION -> "takes the estimate's error to be normal";
        };
    }

    static String size(long bytes) {
        return bytes < 1 << 20
                ? (bytes + 1023) / 1024 + " KB"
                : Figures.count(Math.round((double) bytes / (1 << 20))) + " MB";
    }
}
