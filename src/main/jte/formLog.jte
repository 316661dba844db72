@param FormPage.Shown page
!{FormFields form = page.form();}
@if(form.isExample())
  <input type="hidden" name="example" value="true">
  <p>
    The example is a <a href="/example/log.csv">log</a> of 1,500 generated customers, and the
    <a href="/example/baseline.csv">baseline</a> that chose each month whether to call, to give a discount or to do nothing.
  </p>
@elseif(!form.get("dataset").isEmpty())
  <input type="hidden" name="dataset" value="${form.get("dataset")}">
  @template.field(form, "log", "Another file, in place of the stored log", "Without one, the log of the last question is used, read as it was then.", "file", false)
@else
  @template.field(form, "log", "The log of past decisions", "A row for each decision, with what was done and what came of it. CSV, Excel, JSON or Parquet, plain or packed.", "file", true)
@endif
<div id="file-columns" data-from-file>@template.formRoles(form, page.file())</div>
<div id="file-status" aria-live="polite">@template.refusal("The log cannot be read like this.", page.faultsOfLog())</div>
<div id="mends" data-from-file>
  @for(java.util.Map.Entry<String, String> mend : page.mends().entrySet())
    @template.tick(form, FormFields.MEND + mend.getKey(), mend.getValue(), mend.getKey())
  @endfor
</div>
<fieldset class="answers" data-kinds="${FormFields.kindsOf("split")}">
  <legend>${FormWording.SPLIT}</legend>
  @template.answer(form, "split", "even", "At random, with equal chances", "As in a plain A/B test.")
  @template.answer(form, "split", "column", "At random, with the chances in a column", "For an uneven split, a ramp-up or a bandit.")
  @template.answer(form, "split", "baseline", "By the baseline", "Its file gives the chances.")
  @template.answer(form, "split", "unknown", "In another way, or I do not know", "A proof then needs several times the data.")
</fieldset>
<fieldset class="answers" data-kinds="${FormFields.kindsOf("log.episodeEnd")}">
  <legend>${FormWording.EPISODE_END}</legend>
  @template.answer(form, "log.episodeEnd", "", "A column says", "Such as one that marks who cancelled. Choose it as a flag in the list of columns.")
  @template.answer(form, "log.episodeEnd", "TERMINAL", "It ended for good", "Every customer left or finished, and nothing more is to come.")
  @template.answer(form, "log.episodeEnd", "TRUNCATED", "Only the logging stopped", "The customer went on. Steps that are missing up to the horizon count against the new policy.")
</fieldset>
@template.field(form, "rolloutShare", "The rollout's share", "Each episode's chance of getting the new policy, as in 0.5.", "text", false)
@template.formColumns(form)
