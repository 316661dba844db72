package dev.surety.support;

import dev.surety.engine.Certificate;
import dev.surety.engine.Certifier;
import dev.surety.engine.Provenance;
import dev.surety.engine.Settings;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.Uncertainty;
import java.util.List;
import java.util.Set;

/** A request to the engine, with the service's defaults. */
public final class Ask {

    private Method method = Method.AUTO;
    private Check check;
    private double confidence = 0.95;
    private double margin;
    private Double relativeMargin;
    private Double baselineReturn;
    private Uncertainty uncertainty = Uncertainty.DEFAULT;
    private Logging logging = new Logging(false, false);
    private Policy candidate;
    private boolean candidateSawData = true;
    private boolean advise;
    private Set<FindingCode> waive = Set.of();

    public static Ask auto() {
        return new Ask();
    }

    public static Ask by(Method method) {
        Ask ask = new Ask();
        ask.method = method;
        return ask;
    }

    public static Ask about(Policy candidate, boolean sawData) {
        Ask ask = new Ask();
        ask.candidate = candidate;
        ask.candidateSawData = sawData;
        return ask;
    }

    public Ask check(Check other) {
        check = other;
        return this;
    }

    public Ask confidence(double other) {
        confidence = other;
        return this;
    }

    public Ask margin(double other) {
        margin = other;
        return this;
    }

    public Ask baselineReturn(Double other) {
        baselineReturn = other;
        return this;
    }

    public Ask set(SetKind set, Support support, Double error) {
        uncertainty = new Uncertainty(set, support, error, uncertainty.rewards());
        return this;
    }

    public Ask rewards(RewardKind rewards) {
        uncertainty = new Uncertainty(uncertainty.set(), uncertainty.support(), uncertainty.error(), rewards);
        return this;
    }

    public Ask logging(boolean byBaseline, boolean adapted) {
        logging = new Logging(byBaseline, adapted);
        return this;
    }

    public Ask logger(Policy table, Double minPropensity) {
        logging = new Logging(logging.byBaseline(), logging.adapted(), table, minPropensity);
        return this;
    }

    public Ask relativeMargin(double share) {
        relativeMargin = share;
        return this;
    }

    public Ask waive(FindingCode... codes) {
        waive = Set.of(codes);
        return this;
    }

    public Ask withAdvice() {
        advise = true;
        return this;
    }

    public Settings settings() {
        return new Settings(
                method,
                check == null ? method.defaultCheck() : check,
                confidence,
                margin,
                baselineReturn,
                uncertainty,
                logging,
                candidateSawData,
                new Tuning(20, 1),
                1e-6,
                waive,
                relativeMargin);
    }

    public Certificate on(Log log, Policy baseline, Declarations declared) {
        return on(log, baseline, declared, List.of());
    }

    /** @param atUpload the findings that the file gave */
    public Certificate on(Log log, Policy baseline, Declarations declared, List<PremiseFinding> atUpload) {
        return on(Problem.of(log, baseline, candidate, declared), atUpload);
    }

    public Certificate on(Log log, World world) {
        return on(log, world.baseline(), world.declared());
    }

    public Certificate on(Model model, Policy baseline, Declarations declared) {
        return on(Problem.of(model, baseline, candidate, declared), List.of());
    }

    private Certificate on(Problem problem, List<PremiseFinding> atUpload) {
        Certifier certifier =
                new Certifier(problem, settings(), new Provenance("0", false, null, false, atUpload, List.of()));
        return advise ? certifier.certify(Progress.NONE) : certifier.decide(Progress.NONE);
    }
}
