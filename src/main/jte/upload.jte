@param String noun
@param String kind
@param dev.surety.upload.Upload upload
@param boolean sql = false
<section class="card">
  <p class="quiet">${noun}, stored on ${PageText.time(upload.createdAt())}</p>
  <h1>@template.label(upload.name())</h1>
  <p>@template.size(upload)</p>
  @template.warnings(warnings = upload.reading().warnings())
  <p><code class="digest">sha256:${upload.sha256()}</code></p>
  @if(upload instanceof dev.surety.dataset.StoredDataset log && log.erasure() != null)
    <p class="notice"><strong>Its rows were erased</strong> on ${PageText.time(log.erasure().at())} by <bdi>${log.erasure().by()}</bdi>. <bdi>${log.erasure().reason()}</bdi></p>
  @else
    <p class="screen">Download: @template.formats(kind, upload.publicId(), sql)</p>
  @endif
</section>
