@param PageDetail<?> detail
@param String anchor
<p>${detail.excuse()} <a href="?patient=true#${anchor}">Show this part</a></p>
