package dev.surety.certification;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.Settings;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.table.LabelRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the engine's settings and declarations from a request whose defaults are filled in. */
public final class EngineArguments {
    private EngineArguments() {}

    /** Returns the engine's settings for a request, without the request's logging policy. */
    public static Settings settingsOf(CertificationRequest request) {
        CertificationRequest.UncertaintyChoice set = filled(request.uncertainty());
        return new Settings(
                filled(request.method()),
                filled(request.check()),
                filled(request.confidence()),
                requireNonNullElse(request.margin(), 0.0),
                request.baselineReturn(),
                new Uncertainty(filled(set.set()), filled(set.support()), set.error(), filled(request.rewards())),
                new Logging(
                        filled(request.loggedByBaseline()),
                        filled(request.loggerAdapted()),
                        null,
                        request.minPropensity()),
                filled(request.candidateSawData()),
                new Tuning(filled(request.minVisits()), filled(request.budget())),
                filled(request.tolerance()),
                request.waive() == null ? Set.of() : Set.copyOf(request.waive()),
                request.relativeMargin());
    }

    public static Declarations declarationsOf(CertificationRequest request) {
        Map<String, Double> initial = null;
        if (request.initialDistribution() != null) {
            initial = new LinkedHashMap<>();
            for (Map.Entry<String, @Nullable Double> entry :
                    request.initialDistribution().entrySet()) {
                initial.merge(label(entry.getKey()), requireNonNullElse(entry.getValue(), Double.NaN), Double::sum);
            }
        }
        Map<String, List<String>> offered = new LinkedHashMap<>();
        if (request.availableActions() != null) {
            request.availableActions()
                    .forEach((state, actions) -> offered.computeIfAbsent(label(state), key -> new ArrayList<>())
                            .addAll(actions.stream().map(EngineArguments::label).toList()));
        }
        return new Declarations(
                filled(request.discount()),
                Interval.toRange(request.rewardRange(), "rewardRange"),
                Interval.toRange(request.returnRange(), "returnRange"),
                initial,
                null,
                offered);
    }

    /** Returns a label as an upload would read it. */
    private static String label(String text) {
        return LabelRules.normalise(text.strip());
    }

    /**
     * Returns a field's value, which must be present. A stored or signed request has all its defaults, so one that
     * lacks a default is refused.
     */
    private static <T> T filled(@Nullable T value) {
        if (value == null) {
            throw new Refusal("", "The request's defaults have not been filled in.");
        }
        return value;
    }
}
