@param String text
@param int most = 80
<bdi title="${PageText.shortened(text, most).equals(text) ? null : text}">${PageText.shortened(text, most)}</bdi>