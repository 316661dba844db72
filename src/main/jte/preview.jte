@import dev.surety.platform.ProblemBody
@import dev.surety.upload.Upload
@import java.util.Map
@param Form form
@param Submission.Outcome outcome
<section class="card ${outcome.problem() == null ? "" : "bad"}">
  <h2>3. The dry run</h2>
  @if(outcome.problem() != null)
    <div class="notice bad" role="alert">
      <strong>The ${outcome.refused()} was refused, and nothing was stored.</strong>
      <ul>
        @for(ProblemBody.Item error : outcome.problem().errors())
          <li>${error.sentence()}</li>
        @endfor
      </ul>
    </div>
  @endif
  @for(Map.Entry<String, Upload> file : outcome.read().entrySet())
    <h3>The ${file.getKey()}: <bdi>${file.getValue().name()}</bdi></h3>
    <p>@template.size(file.getValue())</p>
    @template.warnings(file.getValue().notes().warnings())
    @template.reading(file.getValue().notes())
  @endfor
  @if(!form.isExample())
    <noscript><p class="notice">Without scripts, a browser forgets the files. Choose them again above before you go on.</p></noscript>
  @endif
  @if(outcome.problem() == null)
    @if(form.get("rewardRange.min").isBlank())
      <p class="notice">Without the lowest and highest possible reward, the guarantee will be only conditional.</p>
    @endif
    <p><button id="certify" class="primary" name="certify" value="true">Certify</button> <span class="quiet">If that is how your files are meant.</span></p>
  @endif
</section>
