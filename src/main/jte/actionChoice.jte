@import java.util.List
@param FormFields form
@param String name
@param String label
@param String otherwise
@param List<String> actions
<p class="field">
  <label for="${name}">${label}</label>
  <select id="${name}" name="${name}">
    <option value="">${otherwise}</option>
    @for(String action : actions)
      <option value="${action}" selected="${action.equals(form.get(name))}">Always ${PageText.shortened(action, 40)}</option>
    @endfor
  </select>
</p>
