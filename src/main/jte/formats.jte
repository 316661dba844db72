@param String kind
@param String id
<span class="links">
  <a href="/api/v1/${kind}/${id}/download?format=xlsx">Excel</a>
  <a href="/api/v1/${kind}/${id}/download?format=csv">CSV</a>
  <a href="/api/v1/${kind}/${id}/download?format=json">JSON</a>
  <a href="/api/v1/${kind}/${id}/content">Canonical CSV</a>
</span>
