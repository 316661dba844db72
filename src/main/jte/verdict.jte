@import dev.surety.certification.CertificateBody
@import dev.surety.issuing.Certification
@import dev.surety.dataset.FindingBody
@import dev.surety.engine.Guarantee
@import dev.surety.engine.Verdict
@param CertificatePage.Shown page
!{CertificationView lineage = page.lineage(); CertificateBody certificate = page.certificate();}
!{Certification.Revocation revocation = lineage.job().revocation();}
<section id="verdict" class="card verdict ${lineage.standing().tone}">
  <h1>${lineage.standing().word}</h1>
  @if(revocation == null)
    @if(lineage.objection() != null && !lineage.objection().isOfDefaultTerms())
      <p class="reason">The gate does not count this ACCEPT now. It ${lineage.objection().clause()}.</p>
      <p class="quiet">It was issued as ACCEPT. ${page.headline()}</p>
    @else
      <p class="reason">${page.headline()}</p>
    @endif
  @else
    <p class="reason lines">${revocation.reason()}</p>
    <p>Revoked on ${PageText.time(revocation.at())} by <bdi>${revocation.by()}</bdi>. Do not deploy on this certificate.</p>
    @if(revocation.scope() == dev.surety.issuing.RevokeRequest.Scope.POLICY)
      @if(revocation.block() != null)
        <p id="block" class="lines">Blocked on ${PageText.time(revocation.block().at())} by <bdi>${revocation.block().by()}</bdi>: <bdi>${revocation.block().reason()}</bdi></p>
      @endif
      <p>${revocation.liftedAt() == null ? "The policy is blocked against this baseline, on any data, until an admin lifts that." : "The block on the policy was lifted on " + PageText.time(revocation.liftedAt()) + "."}</p>
    @endif
    <p class="quiet">It was issued as ${certificate.verdict()}. ${certificate.scopedReason()}</p>
  @endif
  <p class="links quiet">
    @if(certificate.trialId() != null)
      <a href="/trials/${certificate.trialId()}">The end of a trial</a>
    @endif
    @if(lineage.job().name() != null)
      <span>Name: @template.label(lineage.job().name(), 60)</span>
    @endif
    @if(lineage.job().comparisonId() != null)
      <a href="/comparisons/${lineage.job().comparisonId()}">In a comparison of ${PageText.count(certificate.comparedSha256().size(), "candidate")}</a>
    @endif
    <span>${certificate.trialId() != null ? "Last batch" : lineage.isFromLog() ? "Log" : "Model"}: @template.label(lineage.data().name(), 40)</span>
    !{String baseline = java.util.Objects.toString(certificate.baselineName(), lineage.baseline().name());}
    <span>Baseline: @template.label(baseline.length() > 60 ? lineage.baseline().name() : baseline, 60)</span>
    @if(!lineage.keepsBaseline())
      !{String candidate = java.util.Objects.toString(certificate.candidateName(), lineage.candidate().name());}
      <%-- Rules that were cut in the middle would read as another rule. --%>
      <span>New policy: @if(candidate.length() > 60 && page.newRules() != null)<a href="#changes">the rules below</a>@else@template.label(candidate, 60)@endif</span>
    @endif
    @if(!lineage.job().request().returnKind().isWholeEpisode())
      <span>${certificate.horizon() != null ? "Horizon: " + PageText.count(certificate.horizon(), "step") : "Each decision by its own reward"}</span>
    @endif
    @if(lineage.isRollout())
      <span>Rollout: ${lineage.job().request().rolloutShare() == null ? "with each episode's own share" : PageText.exactPercent(lineage.job().request().rolloutShare()) + " on the new policy"}</span>
    @endif
    @if(certificate.standard() != null)
      <span>Standard: <a href="/standards/${certificate.standard()}">${certificate.standard()}</a>, version ${lineage.job().request().standardVersion()}</span>
    @endif
    @if(certificate.dataUntil() != null)
      <span>Data until ${PageText.time(certificate.dataUntil())}</span>
    @endif
    <span>${PageText.time(lineage.job().finishedAt())}</span>
    @for(java.util.UUID trial : page.context().trials())
      <a href="/trials/${trial.toString()}">The trial that came of it</a>
    @endfor
    @if(CallerView.current().mayWrite() && FormRefill.suits(lineage))
      <a id="again" class="screen" href="/new?certification=${lineage.job().id()}">Change and ask again</a>
    @endif
  </p>
  !{dev.surety.gate.GateAnswer gate = page.context().gate();}
  <p id="gate">
    <strong>The gate now says ${gate.decision()}${certificate.standard() == null ? "" : " under the standard"}.</strong>  ${gate.reason()}
    @if(gate.certificationId() != null && !gate.certificationId().equals(lineage.job().id()))
      That is about <a href="/certifications/${gate.certificationId()}">another certification</a>.
    @endif
  </p>
  @if(lineage.job().dataErasedAt() != null)
    <p class="notice"><strong>Its rows were erased</strong> on ${PageText.time(lineage.job().dataErasedAt())}. The certificate stands as it was signed, and there is no evidence to check it again.</p>
  @endif
  @if(!page.context().attempts().items().isEmpty())
    <p class="quiet">This question has <a href="#attempts">${PageText.count(page.context().attempts().items().size(), "other attempt")}</a>.</p>
  @endif
  @if(certificate.guarantee() == Guarantee.FINITE_SAMPLE && certificate.findings().isEmpty())
    <p class="quiet"><strong>Finite-sample guarantee.</strong> The bound is proved for this amount of data, under the assumptions below.</p>
  @endif
  @for(Caveat caveat : Caveat.of(certificate))
    <p class="notice"><strong>${caveat.title()}.</strong> ${caveat.text()} By default the gate does not count such a result.</p>
  @endfor
  @if(revocation == null && certificate.verdict().accepts())
    @template.twins("Another ACCEPT of this policy was revoked. Read why:", page.revokedTwins())
  @endif
  @template.retested(page.riskSpent(), certificate.confidence())
  @for(FindingBody finding : certificate.findings())
    <p class="notice ${page.isWaived(finding) ? "" : "bad"}">
      <strong>${page.isWaived(finding) ? "Waived finding" : "Finding"}: ${finding.code().name()}.</strong>
      ${finding.text()} ${finding.remedy()}
    </p>
  @endfor
  @template.warnings(warnings = page.withoutFindings(page.ownWarnings()))
  @template.warnings(page.withoutFindings(lineage.data().reading().warnings()), lineage.isFromLog() ? "In the log" : "In the model")
  @template.warnings(lineage.baseline().reading().warnings(), "In the baseline")
  @if(!lineage.keepsBaseline())
    @template.warnings(lineage.candidate().reading().warnings(), "In the new policy")
  @endif
</section>
