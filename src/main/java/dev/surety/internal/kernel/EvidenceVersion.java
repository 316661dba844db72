package dev.surety.internal.kernel;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.proof.TestPlan;
import dev.surety.internal.check.FlowCheck;
import dev.surety.internal.check.GainCheck;
import dev.surety.internal.check.ImportanceSamplingCheck;
import dev.surety.internal.check.NormalApproximationCheck;
import dev.surety.internal.check.PairedCheck;
import dev.surety.internal.check.ReplayCheck;
import dev.surety.internal.check.StepwiseCheck;
import dev.surety.internal.check.WorstCaseCheck;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.NewerReleaseException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A generation of evidence: its archive format, its predicate type, and the checks that it knows. A released version
 * never changes. The checks that AUTO may use settle a log's split and the shares of the risk, so adding one to a
 * released list would change the bounds of evidence that is already signed. A new check needs a new version.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable, and checks have no state.
public enum EvidenceVersion {
    /** This version stores no plan, so verification plans its held-out test again. */
    UNPLANNED(
            "surety-evidence/1\n",
            "urn:surety:certificate:1",
            List.of(new ReplayCheck(), new ImportanceSamplingCheck()),
            List.of(new WorstCaseCheck(), new NormalApproximationCheck())),
    PLANNED(
            "surety-evidence/2\n",
            "urn:surety:certificate:2",
            List.of(new ReplayCheck(), new ImportanceSamplingCheck(), new PairedCheck(), new FlowCheck()),
            List.of(new WorstCaseCheck(), new NormalApproximationCheck())),
    /** This version lets no check decide against what the log shows. {@link TestDesign#evidenceFor} lists what it changes. */
    STRICT(
            "surety-evidence/3\n",
            "urn:surety:certificate:3",
            List.of(
                    new ReplayCheck(),
                    new ImportanceSamplingCheck(),
                    new PairedCheck(),
                    new FlowCheck(),
                    new StepwiseCheck()),
            List.of(new WorstCaseCheck(), new NormalApproximationCheck()));

    /** The version under which requests are decided today. A result that an older one gives too is signed as that one. */
    public static final EvidenceVersion CURRENT = STRICT;

    private final String format;
    private final String predicateType;
    private final List<GainCheck> automatic;
    private final List<GainCheck> others;

    /**
     * Defines a version by its format, its predicate type and its checks.
     *
     * @param automatic the held-out checks among which AUTO chooses, in the order in which it considers them
     */
    EvidenceVersion(String format, String predicateType, List<GainCheck> automatic, List<GainCheck> others) {
        this.format = format;
        this.predicateType = predicateType;
        this.automatic = automatic;
        this.others = others;
    }

    /** Returns the version that must run a stored plan. Only the first has none. */
    public static EvidenceVersion of(@Nullable TestPlan plan) {
        return plan == null ? UNPLANNED : plan.evidence() == null ? PLANNED : numbered(plan.evidence());
    }

    /** Returns the version with the number that its format ends in. */
    public static EvidenceVersion numbered(int number) {
        return Arrays.stream(values())
                .filter(version -> version.number() == number)
                .findFirst()
                .orElseThrow(() -> new NewerReleaseException("the evidence version " + number));
    }

    public int number() {
        return Integer.parseInt(predicateType.substring(predicateType.lastIndexOf(':') + 1));
    }

    public boolean isAtLeast(EvidenceVersion other) {
        return compareTo(other) >= 0;
    }

    /** Returns the plan with a note of this version. The second version's plans have none, so that its release can read them. */
    public TestPlan stamp(TestPlan plan) {
        return isAtLeast(STRICT) ? plan.forEvidence(number()) : plan;
    }

    public String format() {
        return format;
    }

    public String predicateType() {
        return predicateType;
    }

    /** Returns the check of this name, or refuses one that the version does not know. */
    public GainCheck check(Check name) {
        return Stream.concat(automatic.stream(), others.stream())
                .filter(check -> check.name() == name)
                .findFirst()
                .orElseThrow(() -> new Refusal(Field.CHECK, "%s has no check %s.", format.strip(), name));
    }

    List<GainCheck> automatic() {
        return automatic;
    }
}
