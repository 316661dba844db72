@import dev.surety.certification.CertificateBody
@import dev.surety.engine.mdp.Figures
@import dev.surety.platform.web.Listing
@param Listing<CertificationView> listing
@param String empty
@param String policySha256 = ""
@if(listing.items().isEmpty())
  <p>${empty}</p>
@else
  <table class="stacked">
    <thead>
      <tr><th>Result</th><th class="number">Gain, at least</th><th>Name and data</th><th>Baseline</th><th>New policy</th><th>Asked on</th></tr>
    </thead>
    <tbody>
      @for(CertificationView lineage : listing.items())
        !{CertificateBody certificate = lineage.job().certificate();}
        <tr>
          <th scope="row">
            <a class="badge ${lineage.standing().tone}" href="/certifications/${lineage.job().id()}">${lineage.standing().word}</a>
            @if(lineage.standing() == DisplayStatus.WEAK_ACCEPT)
              @for(Caveat caveat : Caveat.of(certificate))
                <small>${caveat.title()}</small>
              @endfor
            @endif
          </th>
          <td class="number" data-name="Gain, at least">${certificate == null ? "–" : Figures.atLeast(certificate.improvement().lowerBound())}@if(!lineage.job().request().returnKind().isWholeEpisode()) <small class="quiet">${lineage.job().request().horizon() == null ? "a decision" : "in " + PageText.count(lineage.job().request().horizon(), "step")}</small>@endif</td>
          <td class="label" data-name="Data">
            @if(lineage.job().name() != null)
              <b class="name">@template.label(lineage.job().name(), 48)</b>
            @endif
            @if(lineage.isFromLog())
              <a href="/datasets/${lineage.data().publicId()}">@template.label(lineage.data().name(), 48)</a>
            @else
              @template.label(lineage.data().name(), 48)
            @endif
          </td>
          <td class="label" data-name="Baseline">@template.policyLink(lineage.baseline(), policySha256)</td>
          <td class="label" data-name="New policy">@template.policyLink(lineage.candidate(), policySha256)</td>
          <td class="quiet" data-name="Asked on">${PageText.time(lineage.job().createdAt())}</td>
        </tr>
      @endfor
    </tbody>
  </table>
@endif
@template.older(listing)
