@import dev.surety.engine.mdp.Figures
@param dev.surety.certification.CertificationRequest request
@if(request.relativeMargin() != null)
  ${request.relativeMargin() < 0 ? "A loss of less than" : "A gain above"} ${PageText.exactPercent(Math.abs(request.relativeMargin()))} of the baseline's return,
@elseif(request.margin() < 0)
  A loss of less than ${Figures.full(-request.margin())}
@else
  A gain above ${Figures.full(request.margin())}
@endif
${request.datasetId() == null ? "within the model's error" : "with " + PageText.exactPercent(request.confidence()) + " confidence"}${request.discount() == 0 ? ", for each decision by itself" : ", at a discount of " + Figures.full(request.discount())}
