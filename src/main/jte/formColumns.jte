@import dev.surety.dataset.EpisodeEnd
@import dev.surety.table.Hints
@import java.util.List
@param Form form
<details id="columns">
  <summary>Columns and formats</summary>
  <p class="quiet">
    Usual headers are recognised. Type a header to use that column, several with commas for a state, or - to use none.
    Where a message says <code>?name=</code>, it means the field of that name here.
  </p>
  @for(String file : List.of("log", "policy"))
    <fieldset class="fields small">
      <legend>${file.equals("log") ? "The log" : "The policies"}</legend>
      @if(file.equals("log"))
        @for(String column : List.of("episode", "step", "time", "state", "action", "reward", "nextState", "terminal", "truncated", "done", "propensity", "count"))
          @template.field(form = form, name = "log." + column, label = column)
        @endfor
        @template.choice(form, "log.episodeEnd", "episodeEnd", EpisodeEnd.values(), "Did episodes end, or only the logging?")
        @template.choice(form, "log.dateOrder", "dateOrder", Hints.DateOrder.values(), "For 01/02/2024.")
      @else
        @for(String column : List.of("state", "action", "probability"))
          @template.field(form = form, name = "policy." + column, label = column)
        @endfor
      @endif
      @template.field(form = form, name = file + ".bins", label = "bins", hint = "As in age:30,50.")
      @template.choice(form, file + ".decimal", "decimal", Hints.DecimalMark.values(), "For 1,234.")
      @template.field(form = form, name = file + ".encoding", label = "encoding")
      @template.field(form = form, name = file + ".sheet", label = "sheet")
    </fieldset>
  @endfor
</details>
