@import dev.surety.certification.CertificateBody
@import dev.surety.engine.mdp.Figures
@import dev.surety.internal.canonical.Rules
@import dev.surety.internal.report.RolloutSteps
@param CertificatePage.Shown page
!{CertificateBody.Help advice = page.certificate().advice(); Rules capped = page.cappedRules(); RolloutSteps steps = page.rolloutSteps();}
<section id="advice" class="card">
  <h2>What would help</h2>
  <p>${advice.summary()}</p>
  @if(steps != null)
    <ol id="rollout" class="spaced">
      <li><a href="${PlanPage.linkFor(page.lineage().job().request(), page.certificate())}">Plan the rollout</a> for the gain that you hope for. <code class="digest">${steps.plan()}</code></li>
      @if(page.lineage().isExportable())
        <li><a href="#export">Export it</a>, run it, and log each episode's arm. <code class="digest">${steps.export()}</code></li>
      @else
        <li>Assign each episode at random to one of the two policies, and log that as <code>policy_arm</code>: candidate or baseline.</li>
      @endif
      <li>Certify its log as this one, with the arm and the share in place of anything about the logger. <code class="digest">${steps.flagsToCertify()}</code></li>
    </ol>
  @endif
  @if(capped != null)
    @template.rules("The capped rules, not yet certified", capped)
    <form id="capped" class="screen" method="post" action="/certifications/${page.lineage().job().id()}/capped" enctype="multipart/form-data">
      <p>Asking about them is a new test of this log, which spends a risk of its own.</p>
      <p class="links">
        @if(CallerView.current().mayWrite() && page.lineage().job().dataErasedAt() == null)
          <button class="primary">Certify the capped rules</button>
        @endif
        <a href="data:text/csv;base64,${CappedRulesPage.base64Of(page.certificate())}" download="capped-rules.csv">Download them</a>
      </p>
    </form>
  @endif
  @if(!advice.lacking().isEmpty())
    <p class="quiet">The table below is about the best policy that Surety could estimate from the whole log. That policy may change more than the one that was checked.</p>
    <table class="stacked">
      <caption>Where better data counts most. These are estimates.</caption>
      <thead>
        <tr><th>State</th><th>Action</th><th class="number">Times logged</th><th class="number">Share of doubt</th></tr>
      </thead>
      <tbody>
        @for(CertificateBody.Gap gap : advice.lacking())
          <tr>
            <td class="label" data-name="State">@template.label(gap.state())</td>
            <td class="label" data-name="Action">@template.label(gap.action())</td>
            <td class="number" data-name="Times logged">${gap.visits() == null ? "–" : Figures.count(gap.visits())}</td>
            <td class="number" data-name="Share of doubt">${PageText.percent(gap.share())}</td>
          </tr>
        @endfor
      </tbody>
    </table>
  @endif
</section>
