@param java.util.List<String> warnings
@param String title = "Warning"
@for(String warning : warnings)
  <p class="notice"><strong>${title}.</strong> ${warning}</p>
@endfor
