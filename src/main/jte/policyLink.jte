@param dev.surety.policy.StoredPolicy policy
@param String shownSha256
@if(policy == null)
  –
@elseif(policy.sha256().equals(shownSha256))
  <b>This policy</b>
@else
  <a href="/policies/${policy.publicId()}">@template.label(policy.name(), 48)</a>
@endif
