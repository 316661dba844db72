@import dev.surety.internal.ingest.log.FilePreview
@param FormFields form
@param LogView file
@if(!file.columns().isEmpty())
  <table class="stacked roles">
    <caption>Say what its columns are. It needs an action and an outcome.
      <span data-kinds="repeated rollout">If a customer has several rows, it also needs the customer, the step, and the features that the rules read.</span>
      <span data-kinds="rollout">One column must say which policy ran.</span></caption>
    <thead><tr><th>Column</th><th>Some values</th><th>It is</th></tr></thead>
    <tbody>
      @for(int i = 0; i < file.columns().size(); i++)
        !{FilePreview.ColumnValues column = file.columns().get(i); String name = ColumnRoles.FIELD + i;}
        <tr>
          <th class="label" scope="row"><label for="${name}">@template.label(column.header())</label></th>
          <td class="label quiet"><span class="chips">@for(String sample : column.samples())@template.label(sample, 24)@endfor</span></td>
          <td>
            <select id="${name}" name="${name}">
              @for(ColumnRoles.Choice choice : ColumnRoles.choices(column, form))
                <option value="${choice.value()}" selected="${choice.chosen()}" data-kinds="${choice.kinds()}">${choice.text()}</option>
              @endfor
            </select>
          </td>
        </tr>
      @endfor
    </tbody>
  </table>
@else
  <%-- The columns' meanings outlast a file that could not be read, and come back with the next. --%>
  @for(java.util.Map.Entry<String, String> role : form.fields(ColumnRoles.FIELD).entrySet())
    <input type="hidden" name="${ColumnRoles.FIELD + role.getKey()}" value="${role.getValue()}">
  @endfor
@endif
