@import dev.surety.certification.CertificateBody
@import dev.surety.engine.mdp.Figures
@param CertificatePage.Shown page
!{CertificateBody certificate = page.certificate(); BoundChart chart = page.chart();}
<section id="bounds" class="card">
  <h2>The gain over the baseline</h2>
  <figure>
    @if(!certificate.guardrails().isEmpty())
      @template.intervals(page.outcomes(), "guardrails")
    @else
      <svg class="bound ${page.lineage().standing().tone}" width="100%" height="150" role="img" aria-labelledby="chart-title">
        <title id="chart-title">The gain is at least ${chart.bound().text()}, and is estimated at ${chart.estimate().text()}. The margin is ${chart.margin().text()}.</title>
        <rect class="short" y="24" width="${chart.margin().x()}" height="98"></rect>
        <line class="axis" x2="100%" y1="122" y2="122"></line>
        @for(BoundChart.Mark tick : chart.ticks())
          <line class="axis" x1="${tick.x()}" x2="${tick.x()}" y1="122" y2="127"></line>
          <text class="tick" x="${tick.x()}" y="143" text-anchor="middle">${tick.text()}</text>
        @endfor
        @for(int[] part : new int[][] {{20, chart.crowdsMargin(chart.estimate()) ? 37 : 59}, {59, 87}, {chart.crowdsMargin(chart.bound()) ? 109 : 87, 122}})
          <line class="margin" x1="${chart.margin().x()}" x2="${chart.margin().x()}" y1="${part[0]}" y2="${part[1]}"></line>
        @endfor
        <text x="${chart.margin().x()}" y="14" text-anchor="${chart.margin().anchor()}">margin ${chart.margin().text()}</text>
        <line class="span" x1="${chart.bound().x()}" x2="${chart.estimate().x()}" y1="72" y2="72"></line>
        <circle class="estimate" cx="${chart.estimate().x()}" cy="72" r="7"></circle>
        <circle class="proven" cx="${chart.bound().x()}" cy="72" r="8"></circle>
        <text x="${chart.estimate().x()}" y="52" text-anchor="${chart.estimate().anchor()}">estimate ${chart.estimate().text()}</text>
        <text class="strong" x="${chart.bound().x()}" y="102" text-anchor="${chart.bound().anchor()}">at least ${chart.bound().text()}</text>
      </svg>
    @endif
    <figcaption>
      @if(!certificate.findings().isEmpty())
        <strong>The data contradicts what these figures rest on, so they may be wrong.</strong>
      @endif
      An ACCEPT needs ${certificate.guardrails().isEmpty() ? "the filled point, the bound, to lie right of the margin" : "each filled point, the bound, to lie outside the shaded part"}. The estimate alone never gives one. @if(certificate.per() != null)
        The figures are the sum of <bdi>${page.lineage().outcome()}</bdi> over the sum of <bdi>${certificate.per().metric()}</bdi>.
      @elseif(page.lineage().isPerDecision())
        The figures are the average of <bdi>${page.lineage().outcome()}</bdi> per decision. For a yes or no, 0.01 is one more in every hundred.
        @if(certificate.eachDecision() != null)
          Each decision is judged by its own row alone, so what it does to later rows is left out.
        @endif
      @else
        A return is an episode's total <bdi>${page.lineage().outcome()}</bdi> on average${PageText.steps(page.lineage().job().request().returnKind())}.
      @endif
</figcaption>
  </figure>
  <dl class="figures">
    <div>
      <dt>Baseline's ${page.measure()}</dt>
      <dd><b>${Figures.brief(certificate.baselineReturn().estimate())}</b> estimated, and at most ${Figures.atMost(certificate.baselineReturn().upperBound())}${page.inTheFile(certificate.baselineObserved())}</dd>
    </div>
    <div>
      <dt>New policy's ${page.measure()}</dt>
      <dd><b>${Figures.brief(certificate.candidateReturn().estimate())}</b> estimated${certificate.relativeImprovement() == null ? "" : " (" + Figures.change(certificate.relativeImprovement()) + ")"}, and at least ${Figures.atLeast(certificate.candidateReturn().lowerBound())}${page.inTheFile(certificate.candidateObserved())}</dd>
    </div>
    @if(certificate.upperBound() != null)
      <div>
        <dt>The gain, at most</dt>
        <dd><b>${Figures.atMost(certificate.upperBound())}</b> ${Boolean.TRUE.equals(certificate.provedWorse()) ? "so the new policy is proved worse" : "by a separate bound at the same confidence"}</dd>
      </div>
    @endif
    <div>
      <dt>Room left (the loss bound)</dt>
      <dd>
        <b>${Figures.atMost(certificate.lossBound())}</b> the most by which
        ${certificate.policyId().equals(page.lineage().baseline().publicId()) ? "the baseline" : "the new policy"} can trail the best possible one${certificate.assumes("LOSS_BOUND_RANGE") ? ". Nothing is known of that one but the range, so this says little" : certificate.assumes("NO_STATE") ? " that treats everyone alike" : ""}
      </dd>
    </div>
  </dl>
  @if(certificate.improvement().lowerBound() > 0 && certificate.candidateReturn().lowerBound() < certificate.baselineReturn().upperBound())
    <p class="quiet">The two policies' own bounds overlap, and yet the gain is proved. The check measures their difference directly, which is far more precise than either level.</p>
  @endif
</section>
