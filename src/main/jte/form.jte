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
      <h2>1. The log</h2>
      @if(form.isExample())
        <input type="hidden" name="example" value="true">
        <p>
          The example is a <a href="/example/log.csv">log</a> of 1,500 generated customers, and the
          <a href="/example/baseline.csv">baseline</a> that chose each month whether to call, to give a discount or to do nothing.
        </p>
      @else
        @template.field(form, "log", "The log of past decisions", "A row for each decision, with what was done and what came of it. CSV, Excel, JSON or Parquet, plain or packed.", "file", true)
      @endif
      <div id="file-columns" data-from-file>@template.formRoles(form, page.file())</div>
      @template.formColumns(form)
    </section>
    <section class="card">
      <h2>2. The policies</h2>
      @template.formPolicies(form, page.file())
    </section>
    <section class="card">
      <h2>3. The question</h2>
      @if(!page.standards().isEmpty())
        @template.choice(form, "standard", "Standard", page.standards().toArray(), "It fills in the question and says how the log is read, so the rest can stay empty.")
      @endif
      <div id="episodic" data-from-file>
        @if(!page.file().singleDecisions())
          <div class="fields">
            @template.field(form, "horizon", "Horizon", "For episodes: how many steps count, such as 12 for a year of monthly decisions.", "text", false)
            @template.field(form, "discount", "Discount factor", "In its place or beside it: what a reward one step later is worth, from 0 to 1.", "text", false)
          </div>
          @template.tick(form, "eachDecision", "true", "Judge each decision by its own reward, in place of a horizon")
        @endif
      </div>
      <div class="fields">
        @template.field(form, "rewardRange.min", "Lowest possible reward", "Of one decision, even if it was never logged. For yes or no it is 0.", "text", false)
        @template.field(form, "rewardRange.max", "Highest possible reward", "Without both, the guarantee is only conditional.", "text", false)
      </div>
      @template.field(form, "name", "Name", "For you to find it by, such as the name of the test.", "text", false)
      @template.formGuardrails(form)
      @template.formOptions(form)
    </section>
    <p><button id="dry-run" class="${page.outcome() == null ? "primary" : "plain"}">Check the files</button> <span class="quiet">Nothing is stored yet.</span></p>
    <div id="preview" tabindex="-1" aria-live="polite">
      @if(page.outcome() != null && !page.isChoosing())
        @template.preview(form, page.outcome(), page.problem())
      @endif
    </div>
  </form>
`)
