@param FormFields form
@param String name
@param String value
@param String label
<p data-kinds="${FormFields.kindsOf(name)}"><label class="tick"><input type="checkbox" name="${name}" value="${value}" checked="${form.get(name).equals(value)}"> ${label}</label></p>
