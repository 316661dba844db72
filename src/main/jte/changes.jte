@import dev.surety.engine.Verdict
@import dev.surety.engine.mdp.Figures
@param CertificatePage.Shown page
!{PolicyChanges changes = page.changes().value(); boolean logged = changes != null && changes.shareOfDecisions() != null;}
<section id="changes" class="card">
  <h2>${page.certificate().verdict().accepts() ? "What changes" : "What the rejected policy would change"}</h2>
  @if(page.certificate().shareAffected() != null && !page.lineage().keepsBaseline())
    <p id="affected">
      The policies differ in <b>${PageText.percent(page.certificate().shareAffected())}</b> of the logged
      ${page.lineage().isPerDecision() ? "decisions" : "episodes, at one step or more"}.
    </p>
  @endif
  @if(page.lineage().isShadowed())
    <p class="notice">
      This policy also follows a simulated shadow state. What follows is its choice while the shadow agrees with the real
      state. Elsewhere it can choose differently.
    </p>
  @endif
  @if(page.lineage().keepsBaseline() && !page.lineage().hasTables())
    <p>The new policy acts as the baseline does.</p>
  @elseif(!page.lineage().hasTables())
    @template.definition("The new policy", page.lineage().candidate(), page.newRules())
    @template.definition("Today", page.lineage().baseline(), page.oldRules())
  @elseif(changes == null)
    @template.excuse(page.changes(), "changes")
  @elseif(changes.changed() == 0)
    <p>The new policy acts as the baseline does.</p>
  @else
    <p>
      The policy differs in ${Figures.count(changes.changed())} of ${PageText.count(changes.states(), "state")}.
      @if(logged)
        In the logged situations${page.certificate().horizon() == null ? "" : " within the horizon"}, ${PageText.percent(changes.shareOfDecisions())} of its decisions would differ from the baseline's.
      @endif
      @if(changes.unseen() > 0)
        The log has no decision in ${Figures.count(changes.unseen())} of the changed states.
      @endif
      @if(changes.largest().size() < changes.changed())
        These are the ${changes.largest().size()} in which ${logged ? "most decisions change" : "it changes most"}.
      @endif
    </p>
    @for(PolicyChanges.State state : changes.largest())
      <table class="change">
        <caption>
          @template.label(state.label(), 160)
          <span class="quiet">${PageText.percent(state.moved())} of ${logged ? "its " + PageText.count(state.visits(), "decision") : "decisions"} would change</span>
        </caption>
        <thead>
          <tr>
            <th>Action</th><th class="number">Today</th><th class="number">New</th><td class="picture"></td>
            @if(logged)
              <th class="number">Times logged</th><th class="number">Mean reward</th>
            @endif
          </tr>
        </thead>
        <tbody>
          @for(PolicyChanges.Action action : state.actions())
            <tr>
              <th class="label" scope="row">@template.label(action.label())</th>
              <td class="number">${PageText.percent(action.before())}</td>
              <td class="number"><b>${PageText.percent(action.after())}</b></td>
              <td class="picture">
                <svg width="100%" height="16" aria-hidden="true">
                  <rect class="before" width="${(float) (100 * action.before())}%" height="5"></rect>
                  <rect class="after" y="7" width="${(float) (100 * action.after())}%" height="9"></rect>
                </svg>
              </td>
              @if(logged)
                <td class="number">${Figures.count(action.visits())}</td>
                <td class="number">${action.meanReward() == null ? "–" : Figures.brief(action.meanReward())}</td>
              @endif
            </tr>
          @endfor
        </tbody>
      </table>
      @if(state.otherActions() > 0)
        <p class="quiet">And ${PageText.count(state.otherActions(), "other action")} with no greater change.</p>
      @endif
    @endfor
    @if(logged)
      <p class="quiet">The mean reward is that of the step itself. An action can pay less now and more later.</p>
    @endif
  @endif
</section>
