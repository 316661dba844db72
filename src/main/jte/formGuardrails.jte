@param FormFields form
<details id="guarding">
  <summary>Guardrails</summary>
  <p class="quiet">What must not suffer: another outcome, a segment, or both.</p>
  @for(int i = 0; i < FormFields.GUARDRAILS; i++)
    !{String row = "guardrail" + i + ".";}
    <fieldset class="fields small">
      <legend>Guardrail ${i + 1}</legend>
      @template.field(form = form, name = row + "metric", label = "Column", hint = "The reward, if empty.")
      @template.field(form = form, name = row + "where", label = "Segment", hint = "As in region = 'north'.")
      @template.field(form = form, name = row + "margin", label = "Margin", hint = "-0.005 allows a loss of 0.005.")
      @template.field(form = form, name = row + "min", label = "Lowest value")
      @template.field(form = form, name = row + "max", label = "Highest value")
      @template.tick(form, row + "lowerIsBetter", "true", "Lower is better")
    </fieldset>
  @endfor
</details>
