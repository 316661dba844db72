@import dev.surety.certification.CertificateBody
@import dev.surety.engine.Verdict
@param CertificatePage.Shown page
!{CertificateBody certificate = page.certificate(); String api = "/api/v1/certifications/" + page.lineage().job().id();}
<section id="downloads" class="card screen">
  <h2>Downloads</h2>
  <dl class="facts">
    @if(certificate.verdict().accepts())
      <dt>${page.lineage().standing().tone.matches("good|weak") ? "Certified policy" : "Withdrawn policy"}</dt>
      <dd>@template.formats("policies", certificate.policyId(), page.hasSql())</dd>
    @else
      <dt>Baseline, to keep</dt>
      <dd>@template.formats("policies", certificate.policyId())</dd>
      <dt>Rejected policy</dt>
      <dd>@template.formats("policies", certificate.candidatePolicyId(), page.hasSql())</dd>
    @endif
    @if(certificate.shadow() != null)
      <dt>Shadow model</dt>
      <dd>@template.formats("models", certificate.shadow().modelId())</dd>
    @endif
    <dt>Certificate</dt>
    <dd class="links">
      <a href="${api}" download="certificate.json">JSON</a>
      <a href="${api}/attestation" download="attestation.json">Signed attestation</a>
      @if(page.lineage().job().dataErasedAt() == null)
        <a href="${api}/evidence">Evidence, to verify offline</a>
      @endif
    </dd>
  </dl>
</section>
