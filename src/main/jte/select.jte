@param FormFields form
@param String name
@param String label
@param java.util.Map<String, String> choices
<p class="field">
  <label for="${name}">${label}</label>
  <select id="${name}" name="${name}">
    @for(java.util.Map.Entry<String, String> choice : choices.entrySet())
      <option value="${choice.getKey()}" selected="${choice.getKey().equals(form.get(name))}">${choice.getValue()}</option>
    @endfor
  </select>
</p>
