@param GuardrailChart chart
<table id="guardrails" class="stacked guardrails">
  <thead><tr><th>Outcome</th><th>Result</th><th class="picture">Against its margin</th><th class="number">Margin</th><th class="number">At least</th><th class="number">Estimate</th></tr></thead>
  <tbody>
    @for(GuardrailChart.Row row : chart.rows())
      <tr class="${row.holds() ? "good" : "bad"}">
        <th class="label" scope="row">@template.label(row.name(), 120)</th>
        <td><span class="badge ${row.holds() ? "good" : "bad"}">${row.verdict()}</span></td>
        <td class="picture">
          <svg width="100%" height="44" aria-hidden="true">
            <rect class="short" width="50%" height="44"></rect>
            <line class="margin" x1="50%" x2="50%" y2="44"></line>
            <line class="span" x1="${row.bound().x()}" x2="${row.estimate().x()}" y1="22" y2="22"></line>
            <circle class="estimate" cx="${row.estimate().x()}" cy="22" r="6"></circle>
            <circle class="proven" cx="${row.bound().x()}" cy="22" r="7"></circle>
          </svg>
        </td>
        <td class="number" data-name="Margin">${row.margin()}</td>
        <td class="number" data-name="At least"><b>${row.bound().text()}</b></td>
        <td class="number" data-name="Estimate">${row.estimate().text()}</td>
      </tr>
    @endfor
  </tbody>
</table>
