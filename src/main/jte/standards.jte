@import dev.surety.platform.web.Listing
@import dev.surety.standard.Standard
@param Listing<Standard> listing
@template.layout(title = "Standards", section = "/standards", body = @`
  <h1>Standards</h1>
  <section class="card">
    @if(listing.items().isEmpty())
      <p>A standard is the question that an approver wants answered. An admin writes one with <code>POST /api/v1/standards</code>.</p>
    @else
      <table class="stacked">
        <thead><tr><th>Name</th><th class="number">Version</th><th class="number">Guardrails</th><th>Written on</th></tr></thead>
        <tbody>
          @for(Standard standard : listing.items())
            <tr>
              <th class="label" scope="row"><a href="/standards/${standard.name()}">${standard.name()}</a></th>
              <td class="number" data-name="Version">${standard.version()}</td>
              <td class="number" data-name="Guardrails">${standard.guardrails().size()}</td>
              <td class="quiet" data-name="Written on">${PageText.time(standard.createdAt())}</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
    @template.older(listing)
  </section>
`)
