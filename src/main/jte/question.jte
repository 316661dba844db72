@import dev.surety.engine.mdp.Figures
@param dev.surety.certification.CertificationRequest request
@if(request.margin() < 0)
  A loss of less than ${Figures.full(-request.margin())}
@else
  A gain above ${Figures.full(request.margin())}
@endif
${request.datasetId() == null ? "within the model's error" : "with " + PageText.exactPercent(request.confidence()) + " confidence"}, at a
discount of ${Figures.full(request.discount())}
