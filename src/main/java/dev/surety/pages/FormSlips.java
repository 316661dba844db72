package dev.surety.pages;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.ReturnKind;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.table.Findings;
import dev.surety.upload.Upload;
import org.jspecify.annotations.Nullable;

/** Refuses a form whose answers the service could take, but which cannot mean what the person wants to know. */
final class FormSlips {
    private FormSlips() {}

    /** Holds the answers on what the team has, and on how its actions were chosen, against the log. */
    static void requireFit(FormFields form, StoredDataset log, LogView view) {
        String kind = form.kind();
        String split = form.answer("split");
        refuseIf(
                !kind.isEmpty() && kind.equals("rollout") != log.isRollout(),
                log.isRollout()
                        ? "A column names each episode's arm, so this log is a rollout. Choose that under “What do you have?”."
                        : "A rollout's log needs the column that says which policy ran. Choose “%s” for it."
                                .formatted(ColumnRoles.meaningOf("arm").orElseThrow()));
        refuseIf(
                kind.equals("test") && log.episodes() != log.transitions(),
                "This log has episodes of several decisions. Choose “A log of repeated decisions” under “What do you have?”, or set its columns for episodes to “Not used”.");
        refuseIf(
                kind.equals("repeated") && log.oneStep(),
                "Each row was read as a decision by itself. Choose “%s” for the column that names the customer."
                        .formatted(ColumnRoles.meaningOf("episode").orElseThrow()));
        refuseIf(
                kind.matches("test|repeated") && split.isEmpty() && !log.keeps("propensity"),
                "Answer “" + FormWording.SPLIT
                        + "”. If they were chosen at random, a proof needs several times less data.");
        refuseIf(
                split.equals("column") && !log.keeps("propensity"),
                "No column holds the chances. Choose “%s” for it."
                        .formatted(ColumnRoles.meaningOf("propensity").orElseThrow()));
        view.strays()
                .forEach((stray, usual) -> refuseIf(
                        split.equals("even"),
                        "The action %s has %s, and %s has %s. They differ only by case, so the first would count as an arm of its own. Tick the box under the list of columns to read them as one, or mend the file."
                                .formatted(
                                        Findings.quote(stray),
                                        PageText.count(view.actions().getOrDefault(stray, 0L), "decision"),
                                        Findings.quote(usual),
                                        Figures.count(view.actions().getOrDefault(usual, 0L)))));
    }

    static void requireTwoPolicies(Upload baseline, @Nullable Upload candidate) {
        refuseIf(
                candidate != null && candidate.sha256().equals(baseline.sha256()),
                "The new policy is the same as the baseline, so there is nothing to test. Choose another.");
    }

    /** Someone who mends only what is refused would otherwise be answered without any later effect, such as churn. */
    static void requireEpisodes(CertificationRequest request, StoredDataset log) {
        ReturnKind kind = request.returnKind();
        if (!log.oneStep() || !log.readAs("unit").isEmpty()) {
            return;
        }
        if (kind.eachDecision()) {
            throw new Refusal(
                    Field.EACH_DECISION,
                    "Each row was read as a whole episode, so one person's rows would pass for independent. Say which column names the episode. If there is none, check the files again without this.");
        } else if (kind.looksAhead()) {
            throw new Refusal(
                    kind.horizon() != null ? "horizon" : "discount",
                    "No later reward can count, since each row was read as a whole episode. "
                            + "Say which column names the episode, such as the customer. If decisions have no later effects, check the files again without it.");
        }
    }

    private static void refuseIf(boolean wrong, String reason) {
        if (wrong) {
            throw new InvalidRequestException(reason);
        }
    }
}
