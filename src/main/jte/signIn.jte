@param SignInPage.Shown page
@template.layout(title = "Sign in", body = @`
  <section class="card narrow">
    <h1>Sign in</h1>
    <p id="problem" tabindex="-1">This service needs a key. Your team's admin can make one.</p>
    @if(page.refusal() != null)
      <p class="notice bad" role="alert">${page.refusal()}</p>
    @endif
    <form method="post" action="/sign-in" enctype="multipart/form-data">
      <input type="hidden" name="next" value="${page.next()}">
      <%-- A password manager files the key under this name. --%>
      <input hidden autocomplete="username" value="API key">
      <p class="field">
        <label for="key">API key or token</label>
        <input id="key" name="key" type="password" autocomplete="current-password" required autofocus>
      </p>
      <button class="primary">Sign in</button>
    </form>
  </section>
`)
