@param Named<ComparisonPages.Shown> page
@template.layout(title = "Comparisons", section = "/comparisons", body = @`
  <h1>Comparisons</h1>
  @if(!page.isBare())
    @template.nameFilter(page, "/comparisons")
  @endif
  <section class="card">
    @if(page.isBare())
      <p>A comparison holds every arm of a test against its control, at one risk in all. Ask for one in <a href="/new">the form</a>, or with the command <code>compare</code>.</p>
    @elseif(page.listing().items().isEmpty())
      <p>No comparison has this name.</p>
    @else
      <table class="stacked">
        <thead><tr><th>Result</th><th>Name</th><th>Baseline</th><th class="number">Candidates</th><th>Asked on</th></tr></thead>
        <tbody>
          @for(ComparisonPages.Shown each : page.listing().items())
            <tr>
              <th class="label" scope="row"><a class="badge ${each.tone()}" href="/comparisons/${each.comparison().id()}">@template.label(each.headline(), 48)</a></th>
              <td class="label" data-name="Name">@template.label(each.title(), 48)</td>
              <td class="label" data-name="Baseline">@template.label(each.comparison().baselineName(), 48)</td>
              <td class="number" data-name="Candidates">${each.arms().size()}</td>
              <td class="quiet" data-name="Asked on">${PageText.time(each.comparison().createdAt())}</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
    @template.older(page.listing())
  </section>
`)
