@import dev.surety.engine.mdp.Figures
@param dev.surety.certification.ArmFigures arm
@if(arm == null)
  –
@else
  <span>${Figures.brief(arm.mean())}<small>n = ${Figures.count(arm.count())}</small></span>
@endif
