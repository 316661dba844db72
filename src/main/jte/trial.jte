@import dev.surety.engine.mdp.Figures
@import dev.surety.trial.Trial
@import dev.surety.trial.TrialStatus
@param TrialPages.Shown page
!{Trial trial = page.trial(); boolean live = trial.status() == TrialStatus.OPEN || trial.status() == TrialStatus.ACCEPTED;}
@template.layout(title = "Trial: " + java.util.Objects.toString(trial.name(), page.candidate().name()), section = "/trials", body = @`
  <section id="verdict" class="card verdict ${page.tone()}">
    <h1>${page.word()}</h1>
    <p class="reason">${trial.reason()}</p>
    <p class="links quiet">
      @if(trial.name() != null)
        <span>Name: @template.label(trial.name(), 60)</span>
      @endif
      <span>New policy: @template.policyLink(page.candidate(), "")</span>
      <span>Baseline: @template.policyLink(page.baseline(), "")</span>
      <span>${PageText.count(trial.batches().size(), "log")} since ${PageText.time(trial.createdAt())}</span>
      @if(trial.certificationId() != null)
        <a href="/certifications/${trial.certificationId()}">Its certificate</a>
      @endif
    </p>
    <p class="quiet">@template.question(trial.request())</p>
    @for(Trial.Batch batch : trial.batches())
      @if(batch.failure() != null)
        <p class="notice bad"><strong>A <a href="/datasets/${batch.datasetId()}">batch</a> failed.</strong> ${batch.failure()}</p>
      @endif
    @endfor
  </section>
  @if(page.last() != null)
    !{TrialChart chart = TrialChart.of(trial.looks());}
    <section id="looks" class="card ${page.tone()}">
      <h2>The gain, as the rows came in</h2>
      <figure>
        <svg class="looks" width="100%" height="260" role="img" aria-labelledby="chart-title">
          <title id="chart-title">After ${Figures.count(page.last().rows())} rows the gain lies between ${Figures.atLeast(page.last().lowerBound())} and ${Figures.atMost(page.last().upperBound())}.</title>
          <svg viewBox="0 0 100 100" preserveAspectRatio="none">
            <rect class="short" y="${chart.margin()}" width="100" height="100"></rect>
            <polygon class="band" points="${chart.band()}"></polygon>
            <line class="margin" x2="100" y1="${chart.margin()}" y2="${chart.margin()}"></line>
            <polyline class="guess" points="${chart.estimates()}"></polyline>
            <polyline class="floor" points="${chart.lower()}"></polyline>
          </svg>
          @for(TrialChart.Tick level : chart.levels())
            <line class="axis" x2="6" y1="${level.place()}" y2="${level.place()}"></line>
            <text class="tick" x="0" y="${level.place()}" dy="-3">${level.text()}</text>
          @endfor
        </svg>
        <svg class="looks" width="100%" height="24" aria-hidden="true">
          <line class="axis" x2="100%"></line>
          @for(TrialChart.Tick size : chart.sizes())
            <line class="axis" x1="${size.place()}" x2="${size.place()}" y2="5"></line>
            <text class="tick" x="${size.place()}" y="19" text-anchor="end">${size.text()}</text>
          @endfor
        </svg>
        <figcaption>
          The band holds the gain at every look, and the dashed line is its estimate. An ACCEPT needs the band's lower edge above the
          black line, the margin. After ${PageText.count(page.last().rows(), "row")} the gain is estimated at ${Figures.brief(page.last().estimate())}.
        </figcaption>
      </figure>
      @if(!page.last().guardrails().isEmpty())
        @template.intervals(page.outcomes(), "guardrails")
      @endif
    </section>
  @endif
  @if(page.plan() != null)
    <section id="plan" class="card screen">
      <h2>How many episodes will it need?</h2>
      @template.planForm(page.plan(), "/trials/" + trial.id(), true)
    </section>
  @endif
  @if(live && CallerView.current().mayWrite())
    <section id="next" class="card screen">
      <h2>Add the next log</h2>
      <p>Send only rows that the trial has not had, and that had no part in choosing the new policy.</p>
      <p><code class="digest">java -jar surety.jar batch --trial ${trial.id()} --log FILE</code></p>
      <form method="post" action="/trials/${trial.id()}/close" enctype="multipart/form-data"><button class="plain">Close the trial</button></form>
    </section>
  @endif
`)
