@import dev.surety.standard.Standard
@param StandardPages.Shown page
!{Standard newest = page.versions().get(0);}
@template.layout(title = newest.name(), section = "/standards", body = @`
  <section id="newest" class="card">
    <p class="quiet">Standard, version ${newest.version()}</p>
    <h1>${newest.name()}</h1>
    @template.terms(newest)
    @template.warnings(warnings = newest.warnings())
  </section>
  <section id="meeting" class="card">
    <h2>What meets it now</h2>
    @template.history(listing = page.meeting(), empty = page.meeting().nextCursor() == null ? "No ACCEPT meets it." : "None of these ACCEPTs meets it. An older one may.")
  </section>
  @for(Standard older : page.versions().subList(1, page.versions().size()))
    <details class="card">
      <summary>Version ${older.version()}</summary>
      @template.terms(older)
    </details>
  @endfor
`)
