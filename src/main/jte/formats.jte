@param String kind
@param String id
@param boolean sql = false
<span class="links">
  <a href="/api/v1/${kind}/${id}/content">The exact file${kind.equals("policies") ? ", as the gate knows it" : ""}</a>
  <a href="/api/v1/${kind}/${id}/download?format=xlsx">Excel</a>
  <a href="/api/v1/${kind}/${id}/download?format=csv">CSV for spreadsheets</a>
  <a href="/api/v1/${kind}/${id}/download?format=json">JSON</a>
  @if(sql)
    <a href="/api/v1/${kind}/${id}/download?format=sql">SQL</a>
  @endif
</span>
