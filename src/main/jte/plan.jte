@param PlanPage.Shown page
@template.layout(title = "Plan a rollout", section = "/plan", body = @`
  <h1>Plan a rollout</h1>
  <section id="plan" class="card">
    <p>In a rollout, each episode, such as a customer, is assigned at random to the new policy or to today's. This says how many it takes, and spends no risk.</p>
    @template.planForm(page, "/plan", false)
  </section>
`)
