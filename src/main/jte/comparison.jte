@import dev.surety.certification.MetricResult
@import dev.surety.comparison.Comparison
@param ComparisonPages.Shown page
!{Comparison comparison = page.comparison(); CertificationView first = page.first();}
@template.layout(title = "Comparison: " + page.title(), section = "/comparisons", body = @`
  <section id="verdict" class="card verdict ${page.tone()}">
    <h1 id="standing"><bdi>${page.headline()}</bdi></h1>
    @if(comparison.status().isFinal())
      <table id="arms" class="stacked">
        <thead><tr><th>New policy</th><th>Certificate</th><th>Why</th></tr></thead>
        <tbody>
          @for(ComparisonPages.Arm arm : page.arms())
            <tr>
              <th class="label" scope="row"><b>@template.label(arm.name(), 60)</b></th>
              <td data-name="Certificate"><a class="badge ${arm.view().standing().tone}" href="/certifications/${arm.view().job().id()}">${arm.view().standing().word}</a></td>
              <td class="label" data-name="Why">${arm.why()}</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @else
      <p class="reason">The verdicts will appear here, and you can close this page meanwhile.</p>
      <progress id="progress" value="${comparison.progress()}" aria-label="Progress">${PageText.percent(comparison.progress())}</progress>
      <noscript><p><a href="/comparisons/${comparison.id()}">Look again</a></p></noscript>
      @if(CallerView.current().mayWrite())
        <form method="post" action="/comparisons/${comparison.id()}/cancel"><button>Cancel the comparison</button></form>
      @endif
    @endif
    <p class="links quiet">
      @if(comparison.name() != null)
        <span>Name: @template.label(comparison.name(), 60)</span>
      @endif
      <span>Log: <a href="/datasets/${first.data().publicId()}">@template.label(first.data().name(), 40)</a></span>
      <span>Baseline: @template.label(comparison.baselineName(), 60)</span>
      <span>${PageText.time(comparison.createdAt())}</span>
      @if(comparison.status().isFinal() && CallerView.current().mayWrite() && FormRefill.suits(first))
        <a id="again" class="screen" href="/new?comparison=${comparison.id()}">Change and ask again</a>
      @endif
    </p>
    <p class="quiet">It asks for: @template.question(comparison.request(), !first.isOneStep())</p>
    @template.retested(page.riskSpent(), comparison.request().confidence())
    @template.warnings(warnings = page.warnings())
  </section>
  @if(comparison.status().isFinal())
    !{java.util.List<IntervalChart> charts = page.charts();}
    @for(int place = 0; place < charts.size(); place++)
      !{MetricResult outcome = charts.get(place).rows().get(0).result();}
      <section class="card outcome">
        <h2>${place == 0 ? "The gain in" : "Guardrail:"} @template.label(outcome.name(), 120)@if(outcome.lowerIsBetter()), where lower is better@endif</h2>
        @template.intervals(chart = charts.get(place))
      </section>
    @endfor
    <p class="quiet">
      An arm that may ship is allowed by the gate now, and its certificate has the gate's answer. A policy may ship if each of its filled points lies outside the shaded part. The hollow point is the estimate. The candidates share one risk, so the
      chance of any wrong ACCEPT here is at most ${PageText.exactPercent(dev.surety.internal.question.Question.riskOf(comparison.request().confidence()))}.
      The figures in the file are plain means, and the estimates also use the features and the propensities, so the two can differ.
    </p>
  @endif
`)
