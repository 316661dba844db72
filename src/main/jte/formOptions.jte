@import dev.surety.engine.check.Check
@import dev.surety.engine.method.Method
@param FormFields form
<details id="options">
  <summary>More options</summary>
  <div class="fields">
    @template.field(form, "confidence", "Confidence", "0.95 by default.", "text", false)
    @template.field(form, "margin", "Margin", "The gain to prove. 0 by default; below 0, the loss that you would put up with.", "text", false)
    @template.field(form, "relativeMargin", "Or a relative margin", "As a share of the baseline's return: -0.02 is at most 2% worse.", "text", false)
    @template.field(form, "per.metric", "Divide the outcome by", "A column, for a ratio such as revenue per order.", "text", false)
    @template.field(form, "per.range.min", "Its lowest possible value", "", "text", false)
    @template.field(form, "per.range.max", "Its highest possible value", "", "text", false)
    @template.field(form, "logger", "The logging policy", "The table that made the logged decisions, if there was one.", "file", false)
    @template.field(form, "minPropensity", "Least propensity", "The least chance that the logger gives an action on which the policies differ.", "text", false)
    @template.choice(form, "method", "Method", Method.values(), "How a policy is proposed.")
    @template.field(form, "maxRules", "Most rules", "To learn from features. 8 by default.", "text", false)
    @template.choice(form, "check", "Check", Check.values(), "How its gain is bounded.")
    @template.field(form, "returnRange.min", "Lowest possible return", "Of a whole episode. Needed at a discount of 1 without a horizon.", "text", false)
    @template.field(form, "returnRange.max", "Highest possible return", "", "text", false)
    @template.field(form, "waive", "Findings to waive", "Their codes, as in DRIFT. The guarantee is then conditional.", "text", false)
    <p class="field">
      <label for="starts">Start states</label>
      <textarea id="starts" name="starts" rows="2" aria-describedby="starts-hint">${form.get("starts")}</textarea>
      <small id="starts-hint">One a line, as in new = 0.8. By default the log's episodes show them.</small>
    </p>
  </div>
  @for(String kept : FormRefill.KEPT)
    <input type="hidden" name="${kept}" value="${form.get(kept)}">
  @endfor
  <input type="hidden" name="loggerPolicy" value="${form.get("loggerPolicy")}">
  @template.tick(form, "loggerAdapted", "true", "Whatever made the logged decisions was learning as it went")
</details>
