@param Named<?> page
@param String path
<form class="card filters screen" action="${path}" role="search">
  <p class="field">
    <label for="name">Name</label>
    <input id="name" name="name" value="${page.filter().name()}">
  </p>
  <p><button>Filter</button></p>
</form>
