package dev.surety.internal.kernel;

import dev.surety.engine.Assumption;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UntriedActions;
import dev.surety.engine.witness.LossProof;
import dev.surety.engine.witness.Witness;
import dev.surety.engine.witness.WitnessChecker;
import dev.surety.internal.check.CheckInput;
import dev.surety.internal.check.CountedLogger;
import dev.surety.internal.check.GainCheck;
import dev.surety.internal.check.LoggerCells;
import dev.surety.internal.check.Proof;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Ratio;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Runs proofs of one hypothesis, and gives what they prove as a {@link Bound}. A search and verification both get their
 * bounds here. It keeps the split and the uncertainty set once it has built them, and is not thread-safe.
 */
public final class Prover {
    private final TestDesign design;
    private final Hypothesis hypothesis;
    private final Problem problem;
    private final CheckInput input;

    public Prover(TestDesign design, Progress progress) {
        RiskAllocation risk = design.risk();
        this.design = design;
        this.hypothesis = design.hypothesis();
        this.problem = hypothesis.problem();
        this.input = new CheckInput(
                hypothesis,
                design.order(),
                risk.heldOut(),
                new CheckInput.Risks(risk.setRisk(), risk.gainRisk(), design.marginRiskOfOne()),
                design.version().isAtLeast(EvidenceVersion.STRICT),
                progress);
    }

    public TestDesign design() {
        return design;
    }

    /** Returns the split and what a planner may see of it. */
    public CheckInput input() {
        return input;
    }

    public HoldOut holdOut() {
        return input.holdOut();
    }

    /** Returns the estimated process with its uncertainty set. */
    public Estimate estimate() {
        return input.estimate();
    }

    /**
     * Holds a proved lower bound, and a way to compute an upper bound on demand.
     *
     * @param upper works out an upper bound on the gain, which takes as long again. Only a check with weights gives one
     */
    public record Proved(Bound bound, Supplier<Optional<Estimated.Upper>> upper) {}

    /** Returns the bound of {@link #run}. */
    public Bound prove(Proof proof) {
        return run(proof).bound();
    }

    /**
     * Runs the proof's check, and returns the bound with its margin, its premises and the findings known so far. The
     * gain is exactly 0 if the candidate leaves the goal's segment alone, and otherwise no more than the plan's cap.
     *
     * @throws Refusal if the hypothesis does not allow the proof's check
     * @throws UnsoundPlanException if the plan is not one that the check's argument covers
     * @throws UnsoundWitnessException if the witness does not hold
     */
    public Proved run(Proof proof) {
        GainCheck check = design.version().check(proof.check());
        Candidate candidate = proof.candidate();
        boolean unchanged = candidate.isSameAs(problem.baseline());
        if (!allows(proof, unchanged)) {
            throw new Refusal(Field.CHECK, "The request does not allow the check %s.", proof.check());
        }
        GainCheck.Proven proven = unchanged && needsNoTest(proof) ? fromTheRange() : check.prove(input, proof);

        Bounds bounds = Bounds.of(proven.bounds());
        Policy given = problem.candidate();
        Goal goal = hypothesis.goal();
        Bound bound = new Bound(
                hypothesis.question(),
                given == null || candidate.isSameAs(given),
                check.name(),
                bounds.withImprovement(design.leavesAlone() ? 0 : proof.plan().capped(bounds.improvement())),
                goal.marginGiven(proven.baselineReturn()),
                Premises.of(hypothesis, premisesOf(check, proof, unchanged), candidate.shadow() != null),
                List.of());
        Bound doubted = isIdentity(candidate, bound)
                ? bound
                : bound.with(hypothesis.provenance().findings())
                        .with(design
                                .objectionTo(check.name())
                                .filter(finding -> !isNamed()
                                        && (!unchanged || goal.marginSide().isPresent()))
                                .stream()
                                .toList());
        return new Proved(doubted, () -> upperBound(proof, proven));
    }

    /**
     * Returns an upper bound on the gain: the same proof with the policies exchanged, at a risk of its own. It decides no
     * ACCEPT, and only a check with weights gives one.
     */
    private Optional<Estimated.Upper> upperBound(Proof proof, GainCheck.Proven proven) {
        Goal goal = hypothesis.goal();

        if (proof.check().assumesMarkov() || goal.baselineReturn() != null) {
            return Optional.empty();
        }
        boolean same = design.leavesAlone()
                || (hypothesis.framing().scores() == null && proof.candidate().isSameAs(problem.baseline()));
        double most = same
                ? 0
                : 0.0
                        - design.version()
                                .check(proof.check())
                                .prove(
                                        input.reversed(proof.candidate().policy()),
                                        Proof.planned(proof.check(), problem.baseline(), proof.plan()))
                                .bounds()
                                .improvement();
        // A relative margin is known only within the bounds on the baseline, so falling short of it is judged from
        // their other side.
        double margin = goal.marginGiven(
                side -> proven.baselineReturn().applyAsDouble(side == Side.LOWER ? Side.UPPER : Side.LOWER));
        return most < Ratio.UNBOUNDED
                ? Optional.of(new Estimated.Upper(most, Double.isFinite(margin) ? margin : Double.NEGATIVE_INFINITY))
                : Optional.empty();
    }

    /**
     * Returns the check's premises, with those that the design and the plan add. A Markov check that the log
     * contradicts may decide only if it was asked for by name, and then as CONDITIONAL.
     */
    private List<Assumption> premisesOf(GainCheck check, Proof proof, boolean unchanged) {
        List<Assumption> premises = new ArrayList<>(check.premises(hypothesis, design.order()));
        Optional<PremiseFinding> objection = design.objectionTo(check.name());
        if (objection.isPresent() && isNamed() && !unchanged) {
            premises.add(Premise.LOGGER_READ_MORE.stated(objection.get().text()));
        } else if (objection.isEmpty() && check.name().assumesMarkov() && problem.log() != null) {
            premises.add(Premise.LOGGER_READS_STATE.stated());
        }
        if (design.readsCovariates(check.name())) {
            premises.add(Premise.COVARIATES.stated());
        }
        if (design.staysCounted() && hypothesis.structure().denominator() == null) {
            CountedLogger.of(hypothesis, design.order()).ifPresent(logger -> premises.add(logger.premise()));
        }
        if (proof.plan().cells() != null) {
            premises.add(LoggerCells.premise(proof.plan().cells()));
        }
        return premises;
    }

    private boolean isNamed() {
        return hypothesis.question().options().check() != Check.AUTO;
    }

    /** Returns whether a bound holds because the candidate is the baseline, which nothing in the data can contradict. */
    public boolean isIdentity(Candidate candidate, Bound bound) {
        return (candidate.isSameAs(problem.baseline()) || design.leavesAlone())
                && bound.holds()
                && hypothesis.goal().marginSide().isEmpty();
    }

    /**
     * Puts a stored policy on the hypothesis's states.
     *
     * @param shadowed whether it is a table on pairs of a real and a shadow state
     */
    public Candidate candidateOf(Policy table, boolean shadowed) {
        if (shadowed) {
            ShadowPolicy shadow = ShadowPolicy.ofTable(
                    estimate().asModel(), estimate().nominal().start().estimate(), table);
            return new Candidate(problem.baseline(), null, new Candidate.Shadowed(shadow, 0), null);
        }
        Policy policy = table.on(problem.space(), Field.CANDIDATE.path());
        int[] checked = table.space().states().numbersIn(problem.space().states());
        // The baseline can be certified against itself, and may list states that a model lacks.
        if (!policy.agreesWith(problem.baseline())
                && table.space().actingStates().anyMatch(x -> checked[x] == Labels.ABSENT)) {
            throw new Refusal(Field.CANDIDATE, "The policy has rows for states that were not checked.");
        }
        return Candidate.of(policy);
    }

    /** Returns how far the candidate can trail the best policy, from a proof whose witness has the parts for that. */
    public Loss lossOf(Proof proof, Bound bound) {
        Witness witness = proof.witness();
        if (hypothesis.framing().isOpen()) {
            Range returns = problem.returnRange();
            return new Loss(returns.max() - returns.clip(bound.bounds().candidate()), null, witness);
        }
        int[] lacking = UntriedActions.statesOf(problem);
        if (witness.plan() != null && lacking.length > 0) {
            new WitnessChecker(UntriedActions.addedTo(estimate().set(), lacking))
                    .optimum(witness.get(Witness.Part.OPTIMUM_UPPER));
        }
        double lower = bound.check() == Check.WORST_CASE
                ? bound.bounds().candidate()
                : design.version()
                        .check(Check.WORST_CASE)
                        .prove(input, proof)
                        .bounds()
                        .candidate();
        Candidate candidate = proof.candidate();
        LossProof loss =
                LossProof.ofCandidate(estimate(), candidate.policy(), candidate.shadowPolicy(), witness, lower);
        return new Loss(loss.bound(), loss.closedForm(), witness);
    }

    private boolean allows(Proof proof, boolean unchanged) {
        Check check = proof.check();
        if (proof.plan().cells() != null
                && (design.hasNoPlan()
                        || (check != Check.STEPWISE && (check != Check.PAIRED || !problem.isOneStep())))) {
            return false;
        } else if (check == Check.WORST_CASE) {
            // Where a held-out check was named and had no change to test, the baseline is certified against itself.
            return design.risk().worstCase()
                    || (unchanged && !hypothesis.framing().isOpen());
        }
        return proof.candidate().shadow() == null
                && (design.hasNoPlan()
                        ? check == design.unplannedCheck()
                        : design.risk().heldOut().contains(check.kind()));
    }

    /**
     * Returns whether an unchanged candidate is bounded by the range of returns alone. Without an uncertainty set, the
     * baseline against itself has no witness, and no planner has made it a plan.
     */
    private boolean needsNoTest(Proof proof) {
        return hypothesis.framing().isOpen()
                && !design.hasNoPlan()
                && proof.plan().planner().equals(TestPlan.EMPTY.planner());
    }

    private GainCheck.Proven fromTheRange() {
        Range returns = problem.returnRange();
        return new GainCheck.Proven(new ProvenBounds(0, returns.min(), returns.max()), side -> side.end(returns));
    }
}
