@import dev.surety.engine.mdp.Figures
@import dev.surety.upload.Upload
@param ListPages.Tables page
@template.layout(title = page.title(), section = page.path(), body = @`
  <h1>${page.title()}</h1>
  <p class="quiet">The team stores ${PageText.size(page.usage().storedBytes())}${page.usage().quotaBytes() == null ? "" : " of its " + PageText.size(page.usage().quotaBytes())} in all.</p>
  <section class="card">
    @if(page.listing().items().isEmpty())
      <p>Nothing has been uploaded yet.</p>
    @else
      <table class="stacked">
        <thead>
          <tr><th>Name</th><th class="number">States</th><th class="number">Actions</th><th class="number">Rows</th><th>SHA-256</th><th>Stored</th></tr>
        </thead>
        <tbody>
          @for(Upload upload : page.listing().items())
            <tr>
              <th class="label" scope="row"><a href="${page.path()}/${upload.publicId()}">@template.label(upload.name())</a>${upload instanceof dev.surety.dataset.StoredDataset log && log.erasure() != null ? " (erased)" : ""}</th>
              <td class="number" data-name="States">${Figures.count(upload.states())}</td>
              <td class="number" data-name="Actions">${Figures.count(upload.actions())}</td>
              <td class="number" data-name="Rows">${Figures.count(upload.rows())}</td>
              <td data-name="SHA-256"><code>${upload.sha256().substring(0, 8)}…</code></td>
              <td class="quiet" data-name="Stored">${PageText.time(upload.createdAt())}</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
    @template.older(page.listing())
  </section>
`)
