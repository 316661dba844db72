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
  <p class="screen">Download: @template.formats(kind, upload.publicId(), sql)</p>
</section>
