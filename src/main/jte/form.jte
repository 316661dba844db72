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
      <h2>1. Two files</h2>
      @if(form.isExample())
        <input type="hidden" name="example" value="true">
        <p>
          The example is a <a href="/example/log.csv">log</a> of 1,500 generated customers, and the
          <a href="/example/baseline.csv">baseline</a> that chose each month whether to call, to give a discount or to do nothing.
        </p>
      @else
        <div class="fields">
          @template.field(form, "log", "The log of past decisions", "A row for each decision: who, when, the situation, the action and its reward.", "file", true)
          @template.field(form, "baseline", "The baseline: today's policy", "Rows of state, action and, if it chooses at random, probability.", "file", true)
        </div>
        <p class="quiet">
          CSV, Excel, JSON or Parquet, plain or packed. For the layout, see an example <a href="/example/baseline.csv">baseline</a> and
          <a href="/example/log.csv">log</a>, whose episode is the column <code>customer</code> and whose step is <code>month</code>.
        </p>
      @endif
      @template.formColumns(form)
    </section>
    <section class="card">
      <h2>2. The question</h2>
      <div class="fields">
        @template.field(form, "discount", "Discount factor", "What a reward one step later is worth, from 0 to 1. With 0.9, about ten steps count.", "text", true)
        @template.field(form, "rewardRange.min", "Lowest possible reward", "Of one step, even if it was never logged.", "text", false)
        @template.field(form, "rewardRange.max", "Highest possible reward", "Without both, the guarantee is only conditional.", "text", false)
      </div>
      @template.formOptions(form)
    </section>
    <p><button id="dry-run" class="${page.outcome() == null ? "primary" : "plain"}">Check the files</button> <span class="quiet">Nothing is stored yet.</span></p>
    <div id="preview" tabindex="-1" aria-live="polite">
      @if(page.outcome() != null)
        @template.preview(form, page.outcome(), page.problem())
      @endif
    </div>
  </form>
`)
