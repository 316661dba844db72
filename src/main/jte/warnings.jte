@param java.util.List<String> warnings
@for(String warning : warnings)
  <p class="notice"><strong>Warning.</strong> ${warning}</p>
@endfor
