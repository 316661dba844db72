@import dev.surety.engine.mdp.Figures
@param dev.surety.certification.CertificationRequest request
${PageText.margin(request.margin(), request.relativeMargin())}
${request.modelId() != null ? "within the model's error" : "with " + PageText.exactPercent(request.confidence()) + " confidence"}${request.discount() == null || request.discount() == 0 ? ", for each decision by itself" : ", at a discount of " + Figures.full(request.discount())}${request.guardrails() == null ? "" : ", and " + PageText.count(request.guardrails().size(), "guardrail")}${request.standard() == null ? "" : ", under the standard " + request.standard()}
