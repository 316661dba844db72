@import dev.surety.certification.CertificateBody
@param java.util.List<CertificateBody.Premise> premises
<ul class="spaced">
  @for(CertificateBody.Premise premise : premises)
    <li>${premise.text()} <code class="quiet">${premise.code()}</code></li>
  @endfor
</ul>
