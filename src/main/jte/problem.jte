@import dev.surety.platform.web.ProblemBody
@param ProblemBody problem
@template.layout(title = problem.title(), body = @`
  <section id="problem" class="card bad" tabindex="-1">
    <h1>${problem.title()}</h1>
    @for(ProblemBody.Item error : problem.errors())
      <p>${error.sentence()}</p>
    @endfor
  </section>
  <p><a href="/">Go to the certifications</a></p>
`)
