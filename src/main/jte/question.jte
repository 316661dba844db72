@import dev.surety.engine.mdp.Figures
@param dev.surety.certification.CertificationRequest request
@param boolean episodes = false
${PageText.margin(request.margin(), request.relativeMargin())}
${request.modelId() != null ? "within the model's error" : "with " + PageText.exactPercent(request.confidence()) + " confidence"}, ${PageText.reach(request.returnKind(), episodes)}${request.rolloutShare() == null ? "" : ", in a rollout to " + PageText.exactPercent(request.rolloutShare())}${request.guardrails() == null ? "" : ", and " + PageText.count(request.guardrails().size(), "guardrail")}${request.standard() == null ? "" : ", under the standard " + request.standard()}
