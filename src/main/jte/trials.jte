@import dev.surety.engine.mdp.Figures
@import dev.surety.platform.web.Listing
@param Listing<TrialPages.Shown> listing
@template.layout(title = "Trials", section = "/trials", body = @`
  <h1>Trials</h1>
  <section class="card">
    @if(listing.items().isEmpty())
      <p>A trial takes each day's log until the answer is clear. Start one from a REJECT that only lacks data, or with the command <code>trial</code>.</p>
    @else
      <table class="stacked">
        <thead><tr><th>Status</th><th>Baseline</th><th>New policy</th><th class="number">Batches</th><th class="number">Gain, at least</th><th>Started on</th></tr></thead>
        <tbody>
          @for(TrialPages.Shown each : listing.items())
            <tr>
              <th scope="row"><a class="badge ${each.tone()}" href="/trials/${each.trial().id()}">${each.word()}</a></th>
              <td class="label" data-name="Baseline">@template.policyLink(each.baseline(), "")</td>
              <td class="label" data-name="New policy">@template.policyLink(each.candidate(), "")</td>
              <td class="number" data-name="Batches">${each.trial().batches().size()}</td>
              <td class="number" data-name="Gain, at least">${each.last() == null ? "–" : Figures.atLeast(each.last().lowerBound())}</td>
              <td class="quiet" data-name="Started on">${PageText.time(each.trial().createdAt())}</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
    @template.older(listing)
  </section>
`)
