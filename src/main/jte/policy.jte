@param UploadPages.PolicyShown page
@template.layout(title = page.policy().name(), section = "/policies", body = @`
  @template.upload("Policy", "policies", page.policy(), page.hasSql())
  @if(page.rules() != null)
    <section id="rules" class="card">@template.rules("What it does", page.rules())</section>
  @endif
  @if(page.policy().artifactSha256() == null)
    @template.export(policyId = page.policy().publicId())
  @endif
  <section id="history" class="card">
    <h2>History</h2>
    @template.history(page.history(), "No certificate has this policy as its baseline or its new policy.", page.policy().sha256())
  </section>
  <section class="card">
    <h2>How it was read</h2>
    @template.reading(page.policy().reading())
  </section>
`)
