package dev.surety.internal.kernel;

import dev.surety.engine.Assumption;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Check;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Question;
import java.util.List;
import java.util.stream.Stream;

/**
 * Holds what was proved of one goal: a lower bound on the gain, the margin that it must exceed, its premises and the
 * findings against them. Only the kernel makes one, and whoever holds it can only weaken it: by lowering the bound, or
 * by adding findings.
 */
public final class Bound {
    private final Question question;
    private final boolean ofGivenCandidate;
    private final Check check;
    private final Bounds bounds;
    private final double margin;
    private final List<Assumption> premises;
    private final List<PremiseFinding> findings;

    /**
     * Creates a bound from the result of a proof that the kernel has run.
     *
     * @param ofGivenCandidate false if the hypothesis fixes a candidate, and the proof is about another policy
     */
    Bound(
            Question question,
            boolean ofGivenCandidate,
            Check check,
            Bounds bounds,
            double margin,
            List<Assumption> premises,
            List<PremiseFinding> findings) {
        this.question = question;
        this.ofGivenCandidate = ofGivenCandidate;
        this.check = check;
        this.bounds = bounds;
        this.margin = margin;
        this.premises = List.copyOf(premises);
        this.findings = List.copyOf(findings);
    }

    public Goal goal() {
        return question.goal();
    }

    public Check check() {
        return check;
    }

    public Bounds bounds() {
        return bounds;
    }

    /** Returns what the bound on the gain must exceed. It is infinite for a share of a return that may be negative. */
    public double margin() {
        return margin;
    }

    public boolean holds() {
        return bounds.improvement() > margin;
    }

    /** Returns the evidence against the check's premises, the waived findings included. */
    public List<PremiseFinding> findings() {
        return findings;
    }

    /** Returns what the bound rests on. A waived finding is a premise that the caller has taken on. */
    public List<Assumption> premises() {
        return premises;
    }

    /** Returns the bound with the gain claimed to be no more than this. */
    public Bound cappedAt(double most) {
        Bounds lower = bounds.withImprovement(Math.min(bounds.improvement(), most));
        return new Bound(question, ofGivenCandidate, check, lower, margin, premises, findings);
    }

    /** Returns the bound with further findings against it. */
    public Bound with(List<PremiseFinding> more) {
        List<PremiseFinding> fresh = more.stream()
                .distinct()
                .filter(each -> !findings.contains(each))
                .toList();
        return new Bound(
                question,
                ofGivenCandidate,
                check,
                bounds,
                margin,
                Stream.concat(premises.stream(), Premises.waiving(question, fresh).stream())
                        .toList(),
                Stream.concat(findings.stream(), fresh.stream()).toList());
    }

    /**
     * Returns whether this is a bound on that goal of that question, at its confidence and for its candidate. The options
     * must agree too: a finding that only the other question waives would be missing from the premises.
     */
    boolean answers(Question asked, Goal goal) {
        return ofGivenCandidate
                && question.goal().equals(goal)
                && question.confidence() == asked.confidence()
                && question.family().digests().equals(asked.family().digests())
                && question.dynamics().equals(asked.dynamics())
                && question.options().equals(asked.options());
    }
}
