@param FormFields form
@param String name
@param String label
@param String hint = ""
@param String type = "text"
@param boolean required = false
<%-- Numbers are text too: a browser's number field silently reads 0,05 as 5. --%>
<p class="field">
  <label for="${name}">${label}</label>
  <input id="${name}" name="${name}" type="${type}"
         value="${form.get(name)}" required="${required}" aria-describedby="${hint.isEmpty() ? null : name + "-hint"}">
  @if(!hint.isEmpty())
    <small id="${name}-hint">${hint}</small>
  @endif
</p>
