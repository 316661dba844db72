@import dev.surety.certification.Guardrail
@import dev.surety.engine.mdp.Figures
@import dev.surety.standard.StandardTerms
@import java.util.Map
@param dev.surety.standard.Standard standard
!{StandardTerms terms = standard.terms();}
<dl class="facts">
  <dt>Asks for</dt>
  <dd>${PageText.margin(terms.margin(), terms.relativeMargin())} with ${PageText.exactPercent(terms.confidence())} confidence, ${terms.discount() == null ? "on single decisions" : PageText.reach(terms.returnKind(), true)}</dd>
  @for(Guardrail guardrail : standard.guardrails())
    <dt>Guardrail</dt>
    <dd>${PageText.margin(guardrail.margin(), guardrail.relativeMargin())} in @template.label(guardrail.describe(), 200)${guardrail.lowerIsBetter() ? ", which is better when lower" : ""}${guardrail.range() == null ? "" : ". Its values lie from " + PageText.range(guardrail.range())}</dd>
  @endfor
  @if(terms.rewardRange() != null)
    <dt>Ranges</dt>
    <dd>Rewards from ${PageText.range(terms.rewardRange())}${terms.returnRange() == null ? "" : ", and returns from " + PageText.range(terms.returnRange())}</dd>
  @endif
  @if(!standard.columns().isEmpty())
    <dt>Read with</dt>
    <dd class="chips">
      @for(Map.Entry<String, String> pin : standard.columns().entrySet())
        <code class="label">${pin.getKey()}=@template.label(pin.getValue(), 400)</code>
      @endfor
    </dd>
  @endif
  <dt>The data</dt>
  <dd>${terms.maxDataAge() == null ? "Of any age" : "At most " + terms.maxDataAge() + " old"}, with starts ${terms.initialDistribution() == null ? "from the log" : "as declared"}, and a risk of at most ${PageText.exactPercent(terms.maxRiskSpent())} spent</dd>
  <dt>Guarantees</dt>
  <dd class="chips">
    @for(Object guarantee : terms.guarantees())<code>${guarantee.toString()}</code>@endfor
    @for(Object code : terms.waive())<span>waives <code>${code.toString()}</code></span>@endfor
  </dd>
  <dt>Written</dt>
  <dd>${PageText.time(standard.createdAt())}, by <bdi>${standard.createdBy()}</bdi></dd>
</dl>
