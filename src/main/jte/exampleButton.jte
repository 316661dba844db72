@param String look
<form method="post" action="/new#preview" enctype="multipart/form-data">
  <button class="${look}" name="loadExample" value="true">Load the example</button>
</form>
