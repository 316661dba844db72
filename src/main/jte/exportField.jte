@param String name
@param String label
@param String placeholder
<p class="field">
  <label for="export-${name}">${label}</label>
  <input id="export-${name}" name="${name}" placeholder="${placeholder}">
</p>
