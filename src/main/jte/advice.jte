@import dev.surety.certification.CertificateBody
@import dev.surety.engine.mdp.Figures
@param CertificateBody.Help advice
<section id="advice" class="card">
  <h2>What would help</h2>
  <p>${advice.summary()}</p>
  @if(!advice.lacking().isEmpty())
    <p class="quiet">This speaks of the most promising policy in all the data, which can be bolder than the one that was checked.</p>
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
