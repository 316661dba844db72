package dev.surety.pages;

import dev.surety.certification.CertificateBody;
import dev.surety.internal.question.Premise;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A certificate's assumptions in two lists. Any that this class does not know is for a person to judge.
 *
 * @param folded those that say what was asked, that the service held the log to, or that concern only the loss bound
 */
record ShownPremises(List<CertificateBody.Premise> toJudge, List<CertificateBody.Premise> folded) {
    private static final Set<Premise> FOLDED = EnumSet.of(
            Premise.LOSS_BOUND_MARKOV,
            Premise.LOSS_BOUND_RANGE,
            Premise.LOSS_BOUND_ACTIONS,
            Premise.NO_STATE,
            Premise.SINGLE_DECISIONS,
            Premise.HORIZON,
            Premise.ONE_OF_THE_ARMS,
            Premise.ONE_OF_A_COMPARISON,
            Premise.ALL_ACTIONS_LOGGED,
            Premise.LOGGER_TABLE,
            Premise.LOGGER_READS_STATE,
            Premise.REWARD_RANGE,
            Premise.INITIAL_FROM_LOG,
            Premise.STEP_ORDER,
            Premise.EPISODES_ALIKE,
            Premise.LOGGED_USERS,
            Premise.UNLISTED_STATES);

    /** @param baselineIsOneAction whether the baseline is one action for everyone, which nobody can have trained */
    static ShownPremises of(List<CertificateBody.Premise> all, boolean baselineIsOneAction) {
        Set<Premise> folded = EnumSet.copyOf(FOLDED);
        if (all.stream().anyMatch(premise -> premise.code().equals(Premise.NO_STATE.name()))) {
            folded.add(Premise.STATE_BEFORE_ACTION);
        }
        if (all.stream().anyMatch(premise -> premise.code().equals(Premise.EVEN_SPLIT.name()))) {
            folded.add(Premise.PROPENSITIES);
        }
        if (baselineIsOneAction) {
            folded.add(Premise.BASELINE_UNSEEN);
        }
        Predicate<CertificateBody.Premise> isFolded =
                premise -> Premise.of(premise.code()).filter(folded::contains).isPresent();
        return new ShownPremises(
                all.stream().filter(isFolded.negate()).toList(),
                all.stream().filter(isFolded).toList());
    }
}
