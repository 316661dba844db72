@param String text
@param int most = 80
<bdi title="${Words.shortened(text, most).equals(text) ? null : text}">${Words.shortened(text, most)}</bdi>