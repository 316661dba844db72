@import java.util.List
@param FormPage.Shown page
!{FormFields form = page.form();}
@template.layout(title = "New certification", section = "/new", body = @`
  <div class="heading">
    <h1>New certification</h1>
    @if(form.isExample())
      <a href="/new">Use your own files</a>
    @else
      @template.exampleButton("plain")
    @endif
  </div>
  <form id="form" method="post" action="/new#preview" enctype="multipart/form-data">
    <section class="card">
      <fieldset class="answers">
        <legend><h2>1. What do you have?</h2></legend>
        @template.answer(form, "kind", "test", "A test", "Each user got one of a few variants, as in an A/B test.")
        @template.answer(form, "kind", "repeated", "A log of repeated decisions", "Each customer has several rows, and one decision can change what comes next.")
        @template.answer(form, "kind", "rollout", "A rollout", "Some customers followed the new policy throughout, and the others today's.")
      </fieldset>
    </section>
    <section class="card">
      <h2>2. The log</h2>
      @template.formLog(page)
    </section>
    <section class="card">
      <h2>3. The policies</h2>
      @template.formPolicies(form, page.file())
    </section>
    <section class="card">
      <h2>4. The question</h2>
      @if(!page.standards().isEmpty())
        @template.choice(form, "standard", "Standard", page.standards().toArray(), "It fills in the question and says how the log is read, so the rest can stay empty.")
      @endif
      <div class="fields">
        @template.field(form, "horizon", "Horizon", "How many steps count, such as 12 for a year of monthly decisions.", "text", false)
        @template.field(form, "discount", "Discount factor", "Optional with a horizon: what a reward one step later is worth, from 0 to 1.", "text", false)
      </div>
      @template.tick(form, "eachDecision", "true", "Judge each decision by its own reward, in place of a horizon")
      <div class="fields">
        @template.field(form, "rewardRange.min", "Lowest possible reward", "Of one decision, even if it was never logged. For yes or no it is 0.", "text", false)
        @template.field(form, "rewardRange.max", "Highest possible reward", "For yes or no it is 1. Without both, the gate will deny the result.", "text", false)
      </div>
      @template.field(form, "name", "Name", "For you to find it by, such as the name of the test.", "text", false)
      @template.formGuardrails(form, page.file())
      @template.formOptions(form)
    </section>
    <p><button id="dry-run" class="${page.isChecked() ? "plain" : "primary"}">Check the files</button> <span class="quiet">Nothing is stored yet.</span></p>
    <div id="preview" tabindex="-1" aria-live="polite">
      @if(page.isChecked())
        @template.preview(form, page.outcome(), page.problem())
      @endif
    </div>
  </form>
`)
