@param String kind
@param String id
@param boolean sql = false
<span class="links">
  <a href="/api/v1/${kind}/${id}/content">${kind.equals("policies") ? "The exact file, as the gate knows it" : "The rows as Surety keeps them"}</a>
  <a href="/api/v1/${kind}/${id}/download?format=xlsx">Excel</a>
  <a href="/api/v1/${kind}/${id}/download?format=csv">CSV for spreadsheets</a>
  <a href="/api/v1/${kind}/${id}/download?format=json">JSON</a>
  @if(sql)
    <a href="/api/v1/${kind}/${id}/download?format=sql">SQL</a>
  @endif
</span>
