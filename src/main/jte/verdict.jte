@import dev.surety.certification.CertificateBody
@import dev.surety.certification.Certification
@import dev.surety.engine.Guarantee
@param CertificatePage.Shown page
!{Lineage lineage = page.lineage(); CertificateBody certificate = page.certificate();}
!{Certification.Revocation revocation = lineage.job().revocation();}
<section id="verdict" class="card verdict ${lineage.standing().tone}">
  <h1>${lineage.standing().word}</h1>
  @if(revocation == null)
    <p class="reason">${certificate.reason()}</p>
  @else
    <p class="reason lines">${revocation.reason()}</p>
    <p>Revoked on ${Words.time(revocation.at())} by <bdi>${revocation.by()}</bdi>. Do not deploy on this certificate.</p>
    <p class="quiet">It was issued as ${certificate.verdict()}. ${certificate.reason()}</p>
  @endif
  <p class="links quiet">
    <span>${lineage.isFromLog() ? "Log" : "Model"}: @template.label(lineage.data().name(), 40)</span>
    <span>Baseline: @template.label(lineage.baseline().name(), 40)</span>
    <span>${Words.time(lineage.job().finishedAt())}</span>
  </p>
  <p class="${certificate.guarantee() == Guarantee.FINITE_SAMPLE ? "quiet" : "notice"}">
    <strong>${Words.name(certificate.guarantee())} guarantee.</strong> ${Words.meaning(certificate.guarantee())}
  </p>
  @if(page.wasRetested())
    <p class="notice">
      <strong>This data was tested more than once.</strong> The chance that one of those tests is wrong is up to
      ${Words.exactPercent(Math.min(1, page.riskSpent()))}. If this result was picked from among them, that is its risk.
    </p>
  @endif
  @template.warnings(certificate.warnings())
  @template.warnings(lineage.data().notes().warnings())
</section>
