@import dev.surety.internal.ingest.log.FilePreview
@param FormFields form
@param LogView file
!{java.util.List<String> rows = FormGuardrails.rows(form);}
<details id="guarding" open="${!form.fields(rows.get(0)).isEmpty()}">
  <summary>Guardrails: what must not get worse</summary>
  <datalist id="headers" data-from-file>
    @for(FilePreview.ColumnValues column : file.columns())
      <option>${column.header()}</option>
    @endfor
  </datalist>
  @for(int i = 0; i < rows.size(); i++)
    !{String row = rows.get(i);}
    <fieldset class="fields small">
      <legend>Guardrail ${i + 1}</legend>
      <p class="field">
        <label for="${row}metric">The column</label>
        <input id="${row}metric" name="${row}metric" value="${form.get(row + "metric")}" list="headers" aria-describedby="${row}metric-hint">
        <small id="${row}metric-hint">Such as churn. If empty, the outcome itself.</small>
      </p>
      <p class="field">
        <label for="${row}direction">may</label>
        <select id="${row}direction" name="${row}direction">
          <option value="">Choose…</option>
          @for(String direction : java.util.List.of("rise", "fall"))
            <option value="${direction}" selected="${direction.equals(form.get(row + "direction"))}">${direction}</option>
          @endfor
        </select>
      </p>
      @template.field(form = form, name = row + "most", label = "by at most", hint = "As in 0.005, or 2% of today's level.")
      @template.field(form = form, name = row + "where", label = "among", hint = "Everyone, or as in region = 'north'.")
      @template.field(form = form, name = row + "min", label = "Lowest value", hint = "0 for yes or no.")
      @template.field(form = form, name = row + "max", label = "Highest value", hint = "1 for yes or no.")
    </fieldset>
  @endfor
</details>
