@import dev.surety.certification.CertificateBody
@param CertificatePage.Shown page
!{CertificationView lineage = page.lineage(); CertificateBody certificate = page.certificate();}
@template.layout(title = lineage.standing().word + ": " + lineage.title(), section = "/certifications", body = @`
  @template.verdict(page)
  @template.bounds(page)
  @if(certificate.advice() != null)
    @template.advice(page)
  @endif
  @if(page.offersTrial() && page.context().trials().isEmpty() && CallerView.current().mayWrite())
    <form id="trial" class="card screen" method="post" action="/certifications/${lineage.job().id()}/trial" enctype="multipart/form-data">
      <p>Asking again as the log grows spends more risk each time. A trial takes each new log, and spends it once.</p>
      <button class="primary">Start a trial</button>
    </form>
  @endif
  @template.changes(page)
  @if(!page.context().attempts().items().isEmpty())
    <section id="attempts" class="card">
      <h2>Other attempts at this question</h2>
      @template.history(page.context().attempts(), "", certificate.candidateSha256())
    </section>
  @endif
  <section id="assumptions" class="card">
    <h2>What this rests on</h2>
    <p>The log cannot confirm these, and the result holds only if they are true. Someone who knows the system should judge them.</p>
    @template.premises(page.premises().toJudge())
    @if(!page.premises().folded().isEmpty())
      <details id="folded">
        <summary>${page.premises().folded().size()} more: definitions, and what Surety checked against the log</summary>
        @template.premises(page.premises().folded())
      </details>
    @endif
  </section>
  @template.lineage(lineage)
  @template.downloads(page)
  @if(lineage.isExportable())
    @template.export(certificate.candidatePolicyId(), lineage.baseline().publicId(), lineage.isFromLog() ? lineage.data().publicId() : null, !certificate.verdict().accepts())
  @endif
  @if(lineage.job().revocation() == null && CallerView.current().mayWrite())
    <details id="revoke" class="card screen">
      <summary>Revoke this certificate</summary>
      <form method="post" action="/certifications/${lineage.job().id()}/revoke" enctype="multipart/form-data">
        <p>The gate stops counting it at once, and it stays readable. This cannot be undone.</p>
        @template.twins("To stop the gate from allowing this policy, revoke its other ACCEPTs too:", page.liveTwins())
        <p class="field">
          <label for="reason">Reason</label>
          <textarea id="reason" name="reason" rows="2" maxlength="1000" required></textarea>
        </p>
        <p><label class="tick"><input type="checkbox" name="scope" value="POLICY"> Also block this policy against this baseline on any data, until an admin lifts that</label></p>
        <button class="danger">Revoke</button>
      </form>
    </details>
  @endif
`)
