package dev.surety.trial;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.GuardrailResult;
import dev.surety.certification.Questions;
import dev.surety.dataset.FindingBody;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Figures;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.message.Message;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Says in a sentence or two where a trial stands. */
final class TrialReasons {
    private TrialReasons() {}

    /**
     * Returns the reason that explains a trial's status.
     *
     * @param denied why the gate no longer counts its ACCEPT
     * @param outline its first batch's
     * @param state is read only where it is needed, since it can be large
     */
    static String of(
            TrialStore.Row trial,
            @Nullable String denied,
            @Nullable BatchOutline outline,
            @Nullable TrialLook last,
            Supplier<Optional<TrialState>> state) {
        Optional<FindingBody> stopping = trial.stopping();
        if (stopping.isPresent() && trial.certificate() != null && trial.status() != TrialStatus.HARMFUL) {
            return "After the ACCEPT, the batches contradicted an assumption (%s), so the gate denies it. %s Then start a new trial."
                    .formatted(stopping.get().code(), stopping.get().toFinding().asWarning());
        }
        if (denied != null && trial.status() != TrialStatus.HARMFUL) {
            return "The batches proved the gain, but the gate does not count that now. " + denied;
        }
        return switch (trial.status()) {
            case HARMFUL ->
                "The batches prove that " + trial.harm()
                        + (trial.liftedAt() == null
                                ? ". The gate denies the policy."
                                : ". An admin has lifted the block.");
            case ACCEPTED ->
                CertificateBody.scoped(
                        "The batches proved the gain. Keep adding batches, and the gate will deny the policy if they prove that it does harm.",
                        trial.parameters());
            case CLOSED ->
                trial.certificate() == null
                        ? "It was closed without an ACCEPT."
                        : "It was closed after its ACCEPT, which stands. Nothing watches the policy now.";
            case OPEN -> outline == null ? "The trial has no batch yet." : open(trial, outline, last, state);
        };
    }

    private static String open(
            TrialStore.Row trial,
            BatchOutline outline,
            @Nullable TrialLook last,
            Supplier<Optional<TrialState>> state) {
        Optional<FindingBody> stopping = trial.stopping();
        if (stopping.isPresent()) {
            return "A batch contradicts an assumption (%s), so this trial cannot end in ACCEPT. %s"
                    .formatted(stopping.get().code(), stopping.get().toFinding().asWarning());
        }
        String schedule = outline.running()
                ? ""
                : outline.dated()
                        ? " The trial is judged after 1, 2, 4 and so on periods."
                        : " The trial is judged after 1,000, 2,000, 4,000 and so on rows.";
        if (last == null) {
            return "The trial has not been judged yet." + schedule;
        } else if (last.margin() != null
                && last.lowerBound() > last.margin()
                && last.guardrails().stream().allMatch(GuardrailResult::holds)) {
            return passing(trial, state.get().orElse(null)) + schedule;
        }
        Long needed = last.rowsNeeded();
        return "The gain lies between %s and %s. "
                        .formatted(Figures.atLeast(last.lowerBound()), Figures.atMost(last.upperBound()))
                + (needed == null
                        ? lacking(last)
                        : "If the estimates hold, about " + Figures.count(needed) + " rows in all would do.")
                + schedule;
    }

    /** Says what has no forecast: the gain, or only a guardrail. */
    private static String lacking(TrialLook last) {
        return last.guardrailOutOfSight()
                .map(guardrail ->
                        "The gain is not what holds the trial back. The guardrail on %s is not proved, and its estimate lies %s its margin."
                                .formatted(guardrail.describe(), guardrail.looksHarmed() ? "beyond" : "too near"))
                .orElse("No gain is in sight yet.");
    }

    private static String passing(TrialStore.Row trial, @Nullable TrialState state) {
        Optional<Instant> end =
                Optional.ofNullable(state).flatMap(now -> now.endOfPeriod(Questions.periodOf(trial.request())));
        FindingCode suspected = state == null ? null : state.history().waitsFor();
        String opening = suspected == null
                ? "The bounds pass so far."
                : suspected == FindingCode.OUTCOMES_PENDING
                        ? Message.of(
                                        "The bounds pass so far, but the gain is largest in the latest rows, so outcomes such as late sales may not have arrived (OUTCOMES_PENDING). The ACCEPT waits until the earlier rows prove the gain. If outcomes take time, start a trial whose batches are read with %s.",
                                        Message.parameter("outcomeWindow", "14d"))
                                .toString()
                        : "The bounds pass so far, but the arms' shares are a little off, and lost rows could explain the gain. More batches will tell chance from a fault.";
        return opening
                + end.map(until -> " A dated log is accepted only where a period of %s ends, so send the rows up to %s."
                                .formatted(trial.request().period(), until))
                        .orElse("");
    }
}
