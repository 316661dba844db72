@param String role
@param String link
@param dev.surety.upload.Upload upload
<dt>${role}</dt>
<dd><a href="${link}"><bdi>${upload.name()}</bdi></a> <code class="digest">sha256:${upload.sha256()}</code></dd>
