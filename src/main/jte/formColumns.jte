
@import dev.surety.internal.ingest.log.MixedUnits
@import dev.surety.internal.ingest.log.UnitReward
@import dev.surety.internal.text.NaMeaning
@import dev.surety.table.Hints
@import java.util.List
@param FormFields form
<details id="columns">
  <summary>Formats and computed columns</summary>
  <p class="quiet">A column that is typed here goes before the list above: a header, several with commas, a part such as obs[0], or - for none.</p>
  @for(String file : List.of("log", "policy"))
    @if(file.equals("log"))
      <div class="fields">
        @template.field(form = form, name = "log.compute", label = "compute", hint = "New columns, as in profit: 8*bought - 0.2. Put ; between them.")
        @template.field(form = form, name = "log.where", label = "where", hint = "The rows to keep, as in country = 'DE'.")
      </div>
    @endif
    <fieldset class="fields small">
      <legend>${file.equals("log") ? "The log" : "The policies"}</legend>
      @if(file.equals("log"))
        @template.field(form = form, name = "log.episode", label = "episode", hint = "Who: the customer, session or machine.")
        @template.field(form = form, name = "log.step", label = "step", hint = "A number or date that orders one episode.")
        @template.field(form = form, name = "log.state", label = "state", hint = "The situation, such as a segment.")
        @template.field(form = form, name = "log.action", label = "action", hint = "What was done.")
        @template.field(form = form, name = "log.reward", label = "reward", hint = "What it earned.")
        @template.field(form = form, name = "log.features", label = "features", hint = "What was known beforehand.")
        @template.field(form = form, name = "log.metrics", label = "metrics", hint = "Further outcomes.")
        @template.field(form = form, name = "log.scores", label = "scores", hint = "What outside models would have done.")
        @template.field(form = form, name = "log.terminal", label = "terminal", hint = "Yes if it then ended for good, as by churn.")
        @template.field(form = form, name = "log.truncated", label = "truncated", hint = "Yes if only the logging stopped.")
        @template.field(form = form, name = "log.done", label = "done", hint = "Yes if it stopped either way.")
        @template.field(form = form, name = "log.nextState", label = "nextState", hint = "The situation afterwards.")
        @template.field(form = form, name = "log.time", label = "time", hint = "When each decision was made. It shows changes over time.")
        @template.field(form = form, name = "log.propensity", label = "propensity", hint = "The chance that the action had.")
        @template.field(form = form, name = "log.arm", label = "arm", hint = "In a rollout: candidate or baseline.")
        @template.field(form = form, name = "log.armLabels", label = "armLabels", hint = "Other labels for those, as in new,old.")
        @template.field(form = form, name = "log.armShare", label = "armShare", hint = "The chance of the candidate, if it was raised.")
        @template.field(form = form, name = "log.count", label = "count", hint = "How many decisions the row stands for.")
        @template.field(form = form, name = "log.successes", label = "successes", hint = "How many of those paid, in place of a reward.")
        @template.field(form = form, name = "log.unit", label = "unit", hint = "Who kept one action over many rows, such as the user.")
        @template.choice(form, "log.unitReward", "unitReward", UnitReward.values(), "A unit's reward. The sum by default.")
        @template.choice(form, "log.mixedUnits", "mixedUnits", MixedUnits.values(), "For a unit that saw two actions.")
        @template.field(form = form, name = "log.outcomeWindow", label = "outcomeWindow", hint = "How long an outcome takes, as in 14d.")
        @template.field(form = form, name = "log.observedUntil", label = "observedUntil", hint = "The date until which outcomes were logged.")

        @template.choice(form, "log.dateOrder", "dateOrder", Hints.DateOrder.values(), "For 01/02/2024.")
        @template.choice(form, "log.na", "na", NaMeaning.values(), "For NA among labels.")
        @template.field(form = form, name = "log.header", label = "header", hint = "The names of the columns, if the file has none.")
      @else
        @for(String column : List.of("state", "action", "probability", "when"))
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
