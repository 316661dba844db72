@param FormFields form
@param LogView file
<div id="arms" class="fields" data-from-file>
  @template.select(form, "baselinePolicy", "The baseline: today's policy", PolicyChoices.of("baseline", form, file))
  @template.select(form, "candidatePolicy", "The new policy", PolicyChoices.of("candidate", form, file))
</div>
<div class="fields">
  <div id="baseline-file">@template.field(form, "baseline", "The baseline's file", "Rows of state and action, or of when and action. The log's own headers will do. If it chooses at random, add a probability.", "file", false)</div>
  <div id="candidate-file">@template.field(form, "candidate", "The new policy's file", "Rows of state and action, or of when and action.", "file", false)</div>
</div>
<p id="promise" class="field">
  <label for="candidateSawData">Was the new policy chosen before anyone saw this log?</label>
  <select id="candidateSawData" name="candidateSawData" aria-describedby="candidateSawData-hint">
    <option value="">No, or not sure</option>
    <option value="false" selected="${form.get("candidateSawData").equals("false")}">Yes: it was neither trained nor picked with this log</option>
  </select>
  <small id="candidateSawData-hint">A file needs far less data with a Yes, and a wrong Yes voids the result. </small>
</p>

