@param String policyId
@param String baselineId = null
@param String datasetId = null
@param boolean rollout = false
!{String known = datasetId == null ? "" : "as in the log";}
<form id="export" class="card screen" action="/api/v1/policies/${policyId}/export">
  <h2>${rollout ? "Try it in a rollout" : "Run it"}</h2>
  <p>An export gives each decision's action, and the propensity to log with it.@if(datasetId != null) It reads the same raw columns as the log had.@endif</p>
  @if(baselineId != null)
    <input type="hidden" name="baselinePolicyId" value="${baselineId}">
  @endif
  @if(datasetId != null)
    <input type="hidden" name="datasetId" value="${datasetId}">
  @endif
  <div class="filters">
    @if(baselineId != null)
      <p class="field">
        <label for="export-share">Rollout's share</label>
        <input id="export-share" name="rolloutShare" type="number" min="0" max="1" step="any" value="${rollout ? "0.5" : ""}" placeholder="everyone" required="${rollout}">
      </p>
    @endif
    @template.exportField("unit", "Unit's column", known)
    @template.exportField("step", "Step's column", known)
    @template.exportField("explore", "Chance to explore", "none")
    @template.exportField("actions", "Actions to explore", "call,mail")
  </div>
  <p class="links">
    <button name="dialect" value="postgresql">PostgreSQL</button>
    <button name="dialect" value="duckdb">DuckDB</button>
    <button name="dialect" value="trino">Trino</button>
    <button name="format" value="flagd">flagd</button>
  </p>
</form>
