package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.internal.ingest.log.LogFiles;
import java.util.SplittableRandom;
import org.apache.commons.lang3.ArrayUtils;

/** People who may get a prompt at each of many moments, and then walk or do not. Each kind of log has its own way to mislead. */
public enum Prompts {
    /** A prompt helps at home by 0.1, and harms elsewhere by as much. Nothing carries over. */
    SOUND,
    /** A prompt does nothing, and people differ much and stay in their moods. */
    USELESS,
    /** A prompt only brings the next moment's walk forward. */
    BORROWED,
    /** A prompt helps, and each one lowers all later walks a little. */
    WEARING,
    /** A prompt helps, and makes some people leave. */
    ANNOYING,
    /** A prompt does nothing, and each person gets all or none, though every row claims a draw of its own. */
    BY_PERSON;

    public static final String QUERY =
            "episode=person&step=moment&reward=walked&features=free,home&episodeEnd=TRUNCATED";
    public static final String BASELINE = "action\nwait\n";
    public static final String AT_HOME = "when,action\nfree = 1 and home = 1,prompt\n,wait\n";

    /** The gain of {@link #AT_HOME} on a sound log, for each decision. */
    public static final double GAIN = 0.75 * 0.5 * 0.1;

    public String log(int people, int moments, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder("person,moment,free,home,action,propensity,walked\n");
        for (int person = 0; person < people; person++) {
            double usual = random.nextDouble(0.25, 0.65);
            boolean always = random.nextBoolean();
            double mood = 0;
            boolean before = false;
            for (int moment = 0; moment < moments; moment++) {
                boolean free = random.nextDouble() < 0.75;
                boolean home = random.nextBoolean();
                boolean sent = free && (this == BY_PERSON ? always : random.nextBoolean());
                mood = this == USELESS && random.nextDouble() < 0.1 ? random.nextDouble(-0.25, 0.25) : mood;
                double effect = switch (this) {
                    case SOUND -> sent ? (home ? 0.1 : -0.1) : 0;
                    case USELESS, BY_PERSON -> 0;
                    case BORROWED -> (sent ? 0.1 : 0) - (before ? 0.1 : 0);
                    case WEARING, ANNOYING -> sent ? 0.1 : 0;
                };
                log.append(String.join(
                        ",",
                        "" + person,
                        "" + moment,
                        free ? "1" : "0",
                        home ? "1" : "0",
                        sent ? "prompt" : "wait",
                        free ? "0.5" : "1",
                        random.nextDouble() < usual + mood + effect ? "1\n" : "0\n"));
                before = sent;
                usual -= this == WEARING && sent ? 0.02 : 0;
                if (this == ANNOYING && sent && random.nextDouble() < 0.03) {
                    break;
                }
            }
        }
        return log.toString();
    }

    /** @param candidate null to have rules learned */
    public static Cases.Result certify(String log, String candidate, Object... fields) {
        return Cases.certify(
                LogFiles.upload(log, QUERY),
                Cases.policy(BASELINE),
                candidate == null ? null : Cases.policy(candidate),
                ArrayUtils.addAll(new Object[] {"eachDecision", true, "candidateSawData", false}, fields));
    }
}
