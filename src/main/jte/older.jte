@param dev.surety.platform.web.Listing<?> listing
@if(listing.nextCursor() != null)
  <p class="screen"><a rel="next" href="${ListPages.older(listing.nextCursor())}">Older</a></p>
@endif
