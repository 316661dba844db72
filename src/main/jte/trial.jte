@import dev.surety.engine.mdp.Figures
@import dev.surety.trial.Trial
@import dev.surety.trial.TrialStatus
@param TrialPages.Page whole
!{TrialPages.Shown page = whole.shown(); boolean harmful = page.trial().status() == TrialStatus.HARMFUL;}
!{Trial trial = page.trial(); boolean live = trial.status() == TrialStatus.OPEN || trial.status() == TrialStatus.ACCEPTED;}
@template.layout(title = "Trial: " + java.util.Objects.toString(trial.name(), page.candidate().name()), section = "/trials", body = @`
  <section id="verdict" class="card verdict ${page.tone()}">
    <h1 id="standing">${page.word()}</h1>
    <p class="reason">${trial.reason()}</p>
    <p class="links quiet">
      @if(trial.name() != null)
        <span>Name: @template.label(trial.name(), 60)</span>
      @endif
      <span>Outcome: @template.label(page.reward(), 60)</span>
      <span>New policy: @template.policyLink(page.candidate(), "")</span>
      <span>Baseline: @template.policyLink(page.baseline(), "")</span>
      <span>${PageText.count(trial.batches().size(), "log")} since ${PageText.time(trial.createdAt())}</span>
      @if(trial.certificationId() != null)
        <a href="/certifications/${trial.certificationId()}">Its certificate</a>
      @endif
    </p>
    <p class="quiet">It asks for: @template.question(trial.request())</p>
    @if(trial.batches().stream().anyMatch(batch -> !batch.status().isFinal()))
      <p>A batch is being judged. <noscript><a href="/trials/${trial.id()}">Look again</a></noscript></p>
      <progress id="progress" aria-label="Progress"></progress>
    @endif
  </section>
  @if(harmful)
    @template.batches(whole, true)
  @endif
  @if(page.last() != null)
    !{TrialChart chart = TrialChart.of(trial.looks());}
    <section id="looks" class="card ${harmful ? "idle" : page.tone()}">
      <h2>The average gain in @template.label(page.reward(), 60) since the start</h2>
      @if(harmful)
        <p>This average includes the earlier batches, so it can stay above the margin after the harm has begun.</p>
      @endif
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
      @if(!harmful && !page.last().guardrails().isEmpty())
        @template.intervals(page.outcomes(), "guardrails")
      @endif
    </section>
  @endif
  @if(!harmful && !trial.batches().isEmpty())
    @template.batches(whole, false)
  @endif
  @if(whole.plan() != null)
    <section id="plan" class="card screen">
      <h2>How many episodes will it need?</h2>
      @template.planForm(whole.plan(), "/trials/" + trial.id(), true)
    </section>
  @endif
  @if(live && CallerView.current().mayWrite())
    <section id="next" class="card screen">
      <h2>Add the next log</h2>
      <p>Send only rows that the trial has not had, and that had no part in choosing the new policy.</p>
      <form method="post" action="/trials/${trial.id()}/batches#next" enctype="multipart/form-data">
        @template.refusal("The file was not added, and nothing was stored.", whole.refusal())
        !{FormFields none = new FormFields(java.util.Map.of(), null);}
        <div class="fields">
          @template.field(none, "log", "The log", trial.parameters().isEmpty() ? "" : "It is read as the trial's others are.", "file", true)
          @if(trial.batches().isEmpty() && trial.parameters().isEmpty())
            @template.field(none, "action", "The action's column", "Unless it is called action.", "text", false)
            @template.field(none, "reward", "The outcome's column", "Unless it is called reward.", "text", false)
          @endif
        </div>
        <p><button class="primary">Add the log</button></p>
      </form>
      <p class="quiet">A nightly job can do the same: <code class="digest">java -jar surety.jar batch --trial ${trial.id()} --log FILE</code></p>
      <details id="close">
        <summary>Close the trial</summary>
        <form method="post" action="/trials/${trial.id()}/close" enctype="multipart/form-data">
          <p>A closed trial takes no more logs, and cannot be opened again. ${trial.certificationId() == null ? "Its risk stays spent." : "Its ACCEPT stands, and nothing watches the policy for harm any more."}</p>
          <button class="danger">Yes, close it for good</button>
        </form>
      </details>
    </section>
  @endif
`)
