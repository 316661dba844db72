@import java.util.UUID
@param String text
@param java.util.List<UUID> twins
@if(!twins.isEmpty())
  <p class="notice">
    ${text}
    @for(UUID twin : twins)
      <a class="whole" href="/certifications/${twin.toString()}">…${twin.toString().substring(28)}</a>
    @endfor
  </p>
@endif
