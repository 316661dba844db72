@import dev.surety.engine.mdp.Figures
@param CoverageGrid coverage
<p>
  A new policy can lean only on what was tried often.
  @if(coverage.pairs(0) + coverage.pairs(1) == 0)
    Each action that the log has was tried at least ten times in each state that it reaches.
  @else
    Of ${PageText.count(coverage.pairs(), "pair")} of a state and an action, the log lacks ${Figures.count(coverage.pairs(0))}, and
    holds ${Figures.count(coverage.pairs(1))} others fewer than ten times.
  @endif
  @if(coverage.banded())
    The states are ranked by visits and grouped. Each bar divides a group by how often the action was logged.
  @endif
</p>
<ul class="legend">
  @for(int level = CoverageGrid.LEVELS.size() - 1; level >= 0; level--)
    <li>
      <svg width="16" height="16" aria-hidden="true"><rect class="level${level}" width="16" height="16"></rect></svg>
      ${CoverageGrid.LEVELS.get(level)}
    </li>
  @endfor
</ul>
<div class="wide" tabindex="0" role="group" aria-label="Coverage of states and actions">
  <table class="coverage ${coverage.banded() ? "banded" : coverage.columns().size() > 3 ? "broad" : ""}">
    <thead>
      <tr>
        <th>${coverage.banded() ? "States, by rank" : "State"}</th>
        @for(String column : coverage.columns())
          <th class="label">@template.label(column, 40)</th>
        @endfor
      </tr>
    </thead>
    <tbody>
      @for(CoverageGrid.Row row : coverage.rows())
        <tr>
          <th class="label" scope="row">@template.label(row.label(), 60) <small>${row.note()}</small></th>
          @for(int column = 0; column < row.cells().size(); column++)
            !{CoverageGrid.Cell cell = row.cells().get(column);}
            <td>
              <svg width="100%" height="30" role="img">
                <title>${row.label()}, ${coverage.columns().get(column)}: ${cell.description()}</title>
                @for(int level = 0; level < CoverageGrid.LEVELS.size(); level++)
                  @if(cell.pairs()[level] > 0)
                    <rect class="level${level}" x="${cell.from(level)}" width="${cell.width(cell.pairs()[level])}" height="30"></rect>
                  @endif
                @endfor
                @if(cell.size() == 1)
                  <text x="50%" y="20" text-anchor="middle">${Figures.count(cell.visits())}</text>
                @endif
              </svg>
            </td>
          @endfor
        </tr>
      @endfor
    </tbody>
  </table>
</div>
