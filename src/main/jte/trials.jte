@import dev.surety.engine.mdp.Figures
@import dev.surety.platform.web.Listing
@param Named<TrialPages.Shown> page
!{Listing<TrialPages.Shown> listing = page.listing();}
@template.layout(title = "Trials", section = "/trials", body = @`
  <h1>Trials</h1>
  @if(!page.isBare())
    @template.nameFilter(page, "/trials")
  @endif
  <section class="card">
    @if(page.isBare())
      <p>A trial takes each day's log until the answer is clear. Start one from a REJECT that only lacks data, or with the command <code>trial</code>.</p>
    @elseif(listing.items().isEmpty())
      <p>No trial has this name.</p>
    @else
      <table class="stacked">
        <thead><tr><th>Status</th><th>Name</th><th>Baseline</th><th>New policy</th><th class="number">Batches</th><th class="number">Gain, at least</th><th>Started on</th></tr></thead>
        <tbody>
          @for(TrialPages.Shown each : listing.items())
            <tr>
              <th scope="row"><a class="badge ${each.tone()}" href="/trials/${each.trial().id()}">${each.word()}</a></th>
              <td class="label" data-name="Name">@template.label(java.util.Objects.toString(each.trial().name(), "–"), 48)</td>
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
