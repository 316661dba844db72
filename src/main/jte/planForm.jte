@import dev.surety.engine.mdp.Figures
@import java.util.List
@param PlanPage.Shown page
@param String action
@param boolean ofTrial
!{FormFields form = page.form();}
<form action="${action}#answer">
  <div class="fields">
    @template.field(form, "gain", "The gain that you hope for", "For each episode, in the reward's units.", "text", false)
    @template.field(form, "relativeGain", "Or a relative gain", "As a share of today's mean: 0.05 is 5% more.", "text", false)
    @if(!page.isFromLog())
      @template.field(form, "baselineMean", "Today's mean", "Of an episode's return. For yes or no, the rate, as in 0.04.", "text", true)
      @template.field(form, "standardDeviation", "Its standard deviation", "For yes or no, leave it empty.", "text", false)
    @endif
    @if(!ofTrial)
      @template.field(form, "rewardRange.min", "Lowest possible reward", "Of one decision. For yes or no it is 0.", "text", true)
      @template.field(form, "rewardRange.max", "Highest possible reward", "For yes or no it is 1.", "text", true)
    @endif
    @template.field(form, "rolloutShare", "The rollout's share", "Of the episodes, those that get the new policy. 0.5 by default.", "text", false)
    @template.field(form, "power", "Power", "The chance of an ACCEPT if the gain is real. 0.9 by default.", "text", false)
  </div>
  @if(page.isFromLog())
    <p class="quiet">Today's mean, its noise and the share that the new policy affects are read from <a href="/datasets/${form.get("datasetId")}">the log</a>.</p>
    @for(String name : List.of("datasetId", "baselinePolicyId", "candidatePolicyId"))
      <input type="hidden" name="${name}" value="${form.get(name)}">
    @endfor
  @endif
  @if(!ofTrial)
    <details>
      <summary>More options</summary>
      <div class="fields">
        @template.field(form, "horizon", "Horizon", "For episodes: how many steps count.", "text", false)
        @template.field(form, "discount", "Discount factor", "What a reward one step later is worth.", "text", false)
        @template.field(form, "confidence", "Confidence", "0.95 by default.", "text", false)
        @template.field(form, "margin", "Margin", "The gain to prove. 0 by default.", "text", false)
      </div>
    </details>
    @template.tick(form, "trial", "true", "It will feed a trial, which may look at any time")
  @endif
  <p><button class="${ofTrial ? "plain" : "primary"}">Forecast</button></p>
  <div id="answer">
    @if(page.forecast() != null)
      <h2>About ${Figures.count(page.forecast().episodesNeeded())} episodes</h2>
      <p>${page.forecast().summary()}</p>
    @endif
    @for(String fault : page.faults())
      <p class="notice bad">${fault}</p>
    @endfor
  </div>
</form>
