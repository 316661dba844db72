@param FormFields form
@param String name
@param String value
@param String label
@param String hint
@param String kinds = null
<label class="tick" data-kinds="${kinds}">
  <input type="radio" name="${name}" value="${value}" checked="${form.get(name).equals(value)}">
  <span>${label} <small>${hint}</small></span>
</label>
