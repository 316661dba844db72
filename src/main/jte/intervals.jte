@import dev.surety.certification.MetricResult
@import dev.surety.engine.mdp.Figures
@param IntervalChart chart
@param String id = null
<table id="${id}" class="stacked intervals">
  <thead>
    <tr>
      <th>${chart.subject()}</th><th>Result</th><th class="picture">The change, against its limit</th><th class="number">Change</th><th class="number">Must be</th>
      @if(chart.hasArms())
        <th class="number">Baseline, in the file</th><th class="number">New, in the file</th>
      @endif
    </tr>
  </thead>
  <tbody>
    @for(IntervalChart.Row row : chart.rows())
      !{MetricResult result = row.result();}
      <tr class="${row.tone()}">
        <th class="label" scope="row">@template.label(row.label(), 120)</th>
        <td data-name="Result"><span class="badge ${row.tone()}">${result.status().words}</span></td>
        <td class="picture">
          <svg width="100%" height="52" aria-hidden="true">
            <rect class="short" x="${result.lowerIsBetter() ? "50%" : "0"}" width="50%" height="52"></rect>
            @if(row.showsZero())
              <line class="zero" x1="${row.x(0)}" x2="${row.x(0)}" y2="52"></line>
            @endif
            <line class="margin" x1="50%" x2="50%" y2="52"></line>
            <line class="span" x1="${row.left()}" x2="${row.right()}" y1="26" y2="26"></line>
            <circle class="estimate" cx="${row.x(result.change().estimate())}" cy="26" r="6"></circle>
            <circle class="proven" cx="${row.deciding()}" cy="26" r="5"></circle>
          </svg>
        </td>
        <td class="number" data-name="Change"><span><b>${Figures.brief(result.change().estimate())}</b><small>${result.change().interval()}</small></span></td>
        <td class="number limit" data-name="Must be">${result.needed()}</td>
        @if(chart.hasArms())
          <td class="number" data-name="Baseline, in the file">@template.arm(result.baseline())</td>
          <td class="number" data-name="New, in the file">@template.arm(result.candidate())</td>
        @endif
      </tr>
    @endfor
  </tbody>
</table>
