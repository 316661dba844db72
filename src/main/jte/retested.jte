@param double riskSpent
@param double confidence
@if(riskSpent > (1 - confidence) * (1 + 1e-6))
  <p class="notice">
    <strong>This data was tested more than once.</strong> The chance that one of those tests is wrong is up to
    ${PageText.exactPercent(Math.min(1, riskSpent))}. If this result was picked from among them, that is its risk.
  </p>
@endif
