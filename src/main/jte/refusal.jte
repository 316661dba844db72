@param String title
@param java.util.List<String> sentences
@if(!sentences.isEmpty())
  <div class="notice bad" role="alert">
    <strong>${title}</strong>
    <ul>
      @for(String sentence : sentences)
        <li>${sentence}</li>
      @endfor
    </ul>
  </div>
@endif
