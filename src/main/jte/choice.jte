@param FormFields form
@param String name
@param String label
@param Object[] options
@param String hint = ""
<p class="field">
  <label for="${name}">${label}</label>
  <select id="${name}" name="${name}" aria-describedby="${hint.isEmpty() ? null : name + "-hint"}">
    <option value="">Default</option>
    @for(Object option : options)
      <option value="${option.toString()}" selected="${option.toString().equals(form.get(name))}">${option.toString()}</option>
    @endfor
  </select>
  @if(!hint.isEmpty())
    <small id="${name}-hint">${hint}</small>
  @endif
</p>
