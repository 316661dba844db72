package dev.surety.internal.ingest.model;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.engine.mdp.Transitions;
import dev.surety.internal.message.Message;
import dev.surety.table.Table;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Refuses a placement of rewards that the rows contradict, and warns where the rows leave it to a guess. */
public final class RewardPlacementCheck {

    private static final Message.Part PAIRS = Message.parameter("rewards", "PAIRS");
    private static final Message.Part TRANSITIONS = Message.parameter("rewards", "TRANSITIONS");

    private RewardPlacementCheck() {}

    /**
     * Checks the model's rewards against their declared placement.
     *
     * @param rowOf the file's row for each entry of the model
     */
    public static void run(Table table, Model model, IntUnaryOperator rowOf, @Nullable RewardPlacement declared) {
        Transitions rows = model.transitions();
        boolean possibleMovesDiffer = false;
        for (int pair = 0; pair < model.space().pairs(); pair++) {
            int first = -1;
            for (int entry = rows.from(pair); entry < rows.to(pair); entry++) {
                if (rows.probability()[entry] == 0) {
                    continue;
                }
                first = first < 0 ? entry : first;
                boolean differs = model.reward()[entry] != model.reward()[first];
                possibleMovesDiffer |= differs;
                if (differs && declared == RewardPlacement.PAIRS) {
                    table.fault(
                            rowOf.applyAsInt(entry),
                            ModelReader.REWARD,
                            Message.of(
                                    "Line %s pays %s for the same state and action, and %s says that they have one reward. "
                                            + "Make them agree, or set %s.",
                                    table.lineOf(rowOf.applyAsInt(first)),
                                    Figures.full(model.reward()[first]),
                                    PAIRS,
                                    TRANSITIONS));
                }
            }
        }
        table.findings().requireNoFaults();
        if (declared == null && !possibleMovesDiffer) {
            Message warning = Message.of("%s Declare it with %s or %s.", guess(model), PAIRS, TRANSITIONS);
            table.findings().advise("rewards", () -> warning);
        }
    }

    private static String guess(Model model) {
        return model.hasPairRewards()
                ? "Each state and action has one reward, so rewards were guessed to belong to PAIRS: a move that the model does not list would pay the same."
                : "Only rows of probability 0 pay differently from the rest of their state and action, yet rewards were guessed to belong to "
                        + "TRANSITIONS: a move that the model does not list could pay anything in the range.";
    }
}
