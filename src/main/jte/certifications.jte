@import dev.surety.job.JobStatus
@import dev.surety.engine.Verdict
@import dev.surety.upload.Upload
@param ListPages.Jobs page
@template.layout(title = "Certifications", section = "/certifications", body = @`
  <h1>Certifications</h1>
  @if(page.listing().items().isEmpty() && !page.isFiltered())
    <section class="card">
      <h2>Nothing here yet</h2>
      <p>Surety tells from a log of past decisions whether a new policy is provably no worse than today's.</p>
      @if(CallerView.current().mayWrite())
        <div class="links">
          @template.exampleButton("primary")
          <a href="/new">Use your own files</a>
        </div>
      @endif
    </section>
  @else
    <form class="card filters screen" action="/certifications" role="search">
      <p class="field">
        <label for="name">Name</label>
        <input id="name" name="name" value="${page.filter().name()}">
      </p>
      <p class="field">
        <label for="verdict">Verdict</label>
        <select id="verdict" name="verdict">
          <option value="">Any</option>
          @for(Verdict verdict : Verdict.values())
            <option selected="${verdict == page.filter().verdict()}">${verdict}</option>
          @endfor
        </select>
      </p>
      <p class="field">
        <label for="status">Job</label>
        <select id="status" name="status">
          <option value="">Any</option>
          @for(JobStatus status : JobStatus.values())
            <option value="${status}" selected="${status == page.filter().status()}">${PageText.name(status)}</option>
          @endfor
        </select>
      </p>
      <p class="field">
        <label for="inputId">Data</label>
        <select id="inputId" name="inputId">
          <option value="">Any</option>
          @for(Upload input : page.inputs())
            <option value="${input.publicId()}" selected="${input.publicId().equals(page.filter().inputId())}">${PageText.shortened(input.name(), 48)} (${PageText.time(input.createdAt())})</option>
          @endfor
        </select>
      </p>
      <p class="field">
        <label for="policy">Policy's SHA-256</label>
        <input id="policy" name="policy" value="${page.filter().policy()}" pattern="(sha256:)?[0-9a-fA-F]{64}" title="64 hex digits">
      </p>
      <p><button>Filter</button></p>
    </form>
    <section class="card">
      @template.history(listing = page.listing(), empty = "No certification matches these filters.")
    </section>
  @endif
`)
