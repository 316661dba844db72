@param FormFields form
@param String name
@param String label
@param String hint = ""
@param String type = "text"
@param boolean required = false
<%-- Numbers are text too: a browser's number field silently reads 0,05 as 5. --%>
<p class="field" data-kinds="${FormFields.kindsOf(name)}">
  <label for="${name}">${label}</label>
  <input id="${name}" name="${name}" type="${type}"
         value="${form.get(name)}" required="${required}" aria-describedby="${hint.isEmpty() ? null : name + "-hint"}">
  @if(type.equals("file"))
    <button class="link remove" type="button" hidden>Remove the file</button>
  @endif
  @if(!hint.isEmpty())
    <small id="${name}-hint">${hint}</small>
  @endif
</p>
