@import dev.surety.certification.MetricResult
@import dev.surety.engine.mdp.Figures
@import dev.surety.internal.ingest.log.UploadFinding
@import java.util.List
@param TrialPages.Page page
@param boolean harmful
!{TrialBatches.Stretch worst = harmful ? page.batches().worst() : null; List<TrialBatches.Row> rows = page.batches().rows();}
!{List<MetricResult> outcomes = page.shown().last() == null ? List.of() : TrialBatches.outcomes(page.shown().last(), page.shown().reward());}
<section id="batches" class="card">
  <h2>${worst == null ? "The batches" : "The rows that proved the harm"}</h2>
  @if(worst != null)
    <p id="harm">
      In the ${worst.first() == rows.size() - 1 ? "last batch" : "last " + (rows.size() - worst.first()) + " batches"}, with ${PageText.count(worst.decisions(), "decision")},
      the new policy changed @template.label(worst.outcome().name(), 120) by about ${Figures.brief(worst.change())}.
    </p>
  @endif
  <table class="stacked">
    <caption>Each change is an estimate from the rows since the look before, and proves nothing by itself.</caption>
    <thead>
      <tr>
        <th>Log</th><th>Added on</th><th>Data until</th><th class="number">Decisions</th>
        @for(MetricResult outcome : outcomes)
          <th class="number label">Change in @template.label(outcome.name(), 40)</th>
        @endfor
      </tr>
    </thead>
    <tbody>
      @for(int place = 0; place < rows.size(); place++)
        !{TrialBatches.Row row = rows.get(place);}
        <tr>
          <th class="label" scope="row">
            <a href="/datasets/${row.batch().datasetId()}">@template.label(row.dataset().name(), 48)</a>
            @if(worst != null && place >= worst.first())
              <span class="badge bad">Harm</span>
            @endif
            @if(row.batch().failure() != null)
              <p class="notice bad"><strong>This batch failed.</strong> ${row.batch().failure()}</p>
            @endif
            @for(UploadFinding found : row.dataset().findings())
              <p class="notice"><strong>Finding: ${found.finding().code().name()}.</strong> ${found.finding().text()}</p>
            @endfor
          </th>
          <td class="quiet" data-name="Added on">${PageText.time(row.dataset().createdAt())}</td>
          <td class="quiet" data-name="Data until">${row.dataset().shape().dataUntil() == null ? "–" : PageText.time(row.dataset().shape().dataUntil())}</td>
          <td class="number" data-name="Decisions">${Figures.count(row.dataset().transitions())}</td>
          @for(int goal = 0; goal < outcomes.size(); goal++)
            <td class="number" data-name="${PageText.shortened(outcomes.get(goal).name(), 14)}">${row.changes().isEmpty() ? "–" : Figures.brief(row.changes().get(goal))}</td>
          @endfor
        </tr>
      @endfor
    </tbody>
  </table>
  @for(dev.surety.dataset.FindingBody finding : page.shown().trial().findings())
    <p class="notice"><strong>Finding over all the batches: ${finding.code().name()}.</strong> ${finding.text()} ${finding.remedy()}</p>
  @endfor
</section>
