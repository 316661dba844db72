@param UploadPages.DatasetShown page
@template.layout(title = page.dataset().name(), section = "/datasets", body = @`
  @template.upload("Dataset", "datasets", page.dataset())
  @if(page.dataset().erasure() == null)
    <section id="coverage" class="card">
      <h2>What it covers</h2>
      @if(page.coverage().value() == null)
        @template.excuse(page.coverage(), "coverage")
      @else
        @template.coverage(page.coverage().value())
      @endif
    </section>
    <section id="reading" class="card">
      <h2>How it was read</h2>
      @if(page.dataset().query() != null)
        <p>The uploader says that this query gave the rows.</p>
        <p class="lines"><code>${page.dataset().query()}</code></p>
      @endif
      @template.reading(page.dataset().reading())
    </section>
  @endif
  <section id="history" class="card">
    <h2>Certifications</h2>
    @template.history(listing = page.history(), empty = "No certification uses this dataset.")
  </section>
`)
