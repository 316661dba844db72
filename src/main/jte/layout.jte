@import gg.jte.Content
@import java.util.List
@param String title
@param String section = ""
@param Content body
!{CallerView viewer = CallerView.current();}
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · Surety</title>
  <link rel="icon" href="/assets/icon.svg">
  @for(String sheet : List.of("base", "tables", "charts", "forms", "media"))
    <link rel="stylesheet" href="/assets/${sheet}.css">
  @endfor
  <script type="module" src="/assets/surety.js"></script>
</head>
<body>
  <a class="skip" href="#main">Skip to the content</a>
  <header>
    <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="24" height="24">Surety</a>
    @if(viewer.mayRead())
      <nav aria-label="Main">
        <a href="/certifications" aria-current="${section.equals("/certifications") ? "true" : null}">Certifications</a>
        <a href="/comparisons" aria-current="${section.equals("/comparisons") ? "true" : null}">Comparisons</a>
        <a href="/trials" aria-current="${section.equals("/trials") ? "true" : null}">Trials</a>
        <a href="/plan" aria-current="${section.equals("/plan") ? "true" : null}">Plan</a>
        <a href="/datasets" aria-current="${section.equals("/datasets") ? "true" : null}">Datasets</a>
        <a href="/policies" aria-current="${section.equals("/policies") ? "true" : null}">Policies</a>
        <a href="/standards" aria-current="${section.equals("/standards") ? "true" : null}">Standards</a>
          @if(viewer.mayWrite())
          <a href="/new" aria-current="${section.equals("/new") ? "true" : null}">New</a>
        @endif
        <a class="roomy" href="/swagger-ui/index.html">API</a>
      </nav>
    @endif
    @if(viewer.signedIn())
      <form method="post" action="/sign-out">
        <span class="quiet">Team ${viewer.team()}</span>
        <button class="link">Sign out</button>
      </form>
    @endif
  </header>
  <main id="main">
    ${body}
  </main>
</body>
</html>
