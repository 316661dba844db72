@param FormFields form
@param FormSubmitter.FileView file
<div id="arms" class="fields" data-from-file>
  @template.actionChoice(form, "baselineAction", "The baseline: today's policy", form.isExample() ? "The example's" : "As in a file", file.actions())
  @template.actionChoice(form, "candidateAction", "The new policy", "As in a file, or else Surety's proposal", file.actions())
</div>
@template.tick(form, "compare", "true", "In place of one new policy, compare each of the log's other actions with the baseline")
<div class="fields">
  @if(!form.isExample())
    @template.field(form, "baseline", "The baseline's file", "Rows of state and action, or of when and action. If it chooses at random, add a probability.", "file", false)
  @endif
  @template.field(form, "candidate", "The new policy's file", "In the same form.", "file", false)
</div>
<p class="field">
  <label for="candidateSawData">Was the new policy chosen before anyone saw this log?</label>
  <select id="candidateSawData" name="candidateSawData" aria-describedby="candidateSawData-hint">
    <option value="">No, or not sure</option>
    <option value="false" selected="${form.get("candidateSawData").equals("false")}">Yes: it was neither trained nor picked with this log</option>
  </select>
  <small id="candidateSawData-hint">A file needs far less data with a Yes, and a wrong Yes voids the result. One action for everyone needs no such promise.</small>
</p>
@template.tick(form, "evenSplit", "true", "The actions were split evenly, at random, as in a plain A/B test")
<div class="fields">
  @template.field(form, "rolloutShare", "The rollout's share", "If a column says which policy each episode followed: its chance of the new one, as in 0.5.", "text", false)
</div>
