@import dev.surety.issuing.Certification
@param CertificationView lineage
!{Certification job = lineage.job();}
@template.layout(title = lineage.standing().word + ": " + lineage.title(), section = "/certifications", body = @`
  <section class="card verdict ${lineage.standing().tone}">
    <h1 id="standing">${lineage.standing().word}</h1>
    @if(job.status().isFinal())
      <p class="reason">${job.failure() == null ? "The job was stopped before it reached a verdict." : job.failure()}</p>
      <p>There is no certificate, so the baseline stays.</p>
    @else
      <p class="reason">There is no verdict yet. It will appear here, and you can close this page meanwhile.</p>
      <progress id="progress" value="${job.progress()}" aria-label="Progress">${PageText.percent(job.progress())}</progress>
      <noscript><p><a href="/certifications/${job.id()}">Look again</a></p></noscript>
      @if(CallerView.current().mayWrite())
        <form method="post" action="/certifications/${job.id()}/cancel"><button>Cancel the job</button></form>
      @endif
    @endif
  </section>
  @template.lineage(lineage)
`)
