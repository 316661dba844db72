package dev.surety.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.running.BatchDraws;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import dev.surety.engine.scored.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One outcome of one batch, in a trial that is looked at after every batch. */
public final class RunningTest {
    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final Question question;

    public RunningTest(Problem problem, Settings settings, Provenance provenance) {
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        this.question = settings.question(problem, provenance);
    }

    /** Why the batch cannot be reweighted, if it cannot. */
    public Optional<String> obstacle() {
        Log log = requireNonNull(problem.log());
        return !log.isOrdered() && log.isOneStep() && log.transitions() > CountedRows.MOST_ROWS
                ? Optional.of("its counts are too large to write out")
                : TestKind.IMPORTANCE_SAMPLING.obstacle(question);
    }

    public RunningQuestion asked(boolean guardrail) {
        return new RunningQuestion(
                problem.returnRange(),
                settings.margin(),
                requireNonNullElse(settings.relativeMargin(), 0.0),
                settings.negated(),
                guardrail);
    }

    public BatchDraws draws(RunningQuestion asked, RunningSums sums) {
        return new BatchDraws(question, provenance.framing().scores(), asked, sums);
    }

    public Check check() {
        return provenance.framing().scores() == null && problem.discount() == 0
                ? Check.PAIRED
                : Check.IMPORTANCE_SAMPLING;
    }

    public List<PremiseFinding> findings(Progress progress) {
        Scores scores = provenance.framing().scores();
        Policy candidate = requireNonNull(problem.candidate());
        PremiseScreen screen = new PremiseScreen(question.problem(), settings.logging(), question.ordering(), progress);
        List<PremiseFinding> findings = new ArrayList<>(provenance.findings());
        findings.addAll(screen.against(check(), candidate, row -> true));
        if (scores != null) {
            PremiseScreen.ofScores(Scores.reweighted(question.problem(), scores.candidate()), "new policy")
                    .or(() -> PremiseScreen.ofScores(
                            Scores.reweighted(question.problem(), scores.baseline()), "baseline"))
                    .ifPresent(findings::add);
        } else if (check() == Check.PAIRED) {
            screen.ofSupport(candidate, question.logger(), row -> true).ifPresent(findings::add);
        }
        return findings;
    }

    /** Those of a single test, less what only its fixed size, its order or its loss bound needs. */
    public List<Assumption> assumptions(List<PremiseFinding> findings) {
        return Assumptions.of(question.problem(), question, settings, provenance, check(), false, findings).stream()
                .filter(premise -> !premise.code().matches("EPISODES_ALIKE|TESTED_PERIOD|LOSS_BOUND_.*"))
                .map(premise -> premise.code().equals("LOGGER_TABLE")
                        ? new Assumption(premise.code(), premise.text() + " It may change between batches.", null)
                        : premise)
                .toList();
    }
}
