@import dev.surety.certification.CertificateBody
@import dev.surety.certification.CertificationRequest
@param CertificationView lineage
!{CertificationRequest request = lineage.job().request(); CertificateBody certificate = lineage.job().certificate();}
<section id="lineage" class="card">
  <h2>Where it comes from</h2>
  <dl class="facts">
    @if(lineage.isFromLog())
      @template.source("Log", "/datasets/" + lineage.data().id(), lineage.data())
    @else
      @template.source("Model", "/api/v1/models/" + lineage.data().id() + "/download", lineage.data())
    @endif
    @if(certificate != null && certificate.inputParameters() != null)
      <dt>Read with</dt>
      <dd class="chips">
        @for(java.util.Map.Entry<String, String> parameter : certificate.inputParameters().entrySet())
          <code class="label">${parameter.getKey()}=@template.label(parameter.getValue(), 400)</code>
        @endfor
      </dd>
    @endif
    @template.source("Baseline", "/policies/" + lineage.baseline().id(), lineage.baseline())
    @if(lineage.candidate() != null)
      @template.source("New policy", "/policies/" + lineage.candidate().id(), lineage.candidate())
    @endif
    <dt>Asked for</dt>
    <dd>@template.question(request, !lineage.isOneStep())</dd>
    <dt>Asked on</dt>
    <dd>${PageText.time(lineage.job().createdAt())}</dd>
    @if(certificate != null)
      <dt>Proposed by</dt>
      <dd>@if(certificate.method() == null)The team, as an upload@else<code>${certificate.method()}</code>, which ${PageText.meaning(certificate.method())}@endif</dd>
      <dt>Checked by</dt>
      <dd><code>${certificate.check()}</code>, which ${PageText.meaning(certificate.check())}</dd>
      <dt>Ranges</dt>
      <dd>Rewards from ${PageText.range(certificate.rewardRange())}${lineage.isPerDecision() ? "" : ", and returns from " + PageText.range(certificate.returnRange())}</dd>
    @endif
    <dt>Certification</dt>
    <dd><code>${lineage.job().id()}</code></dd>
  </dl>
</section>
