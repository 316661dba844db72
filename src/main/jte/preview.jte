@import dev.surety.certification.CertificationRequest
@import dev.surety.platform.web.ProblemBody
@import dev.surety.upload.Upload
@import java.util.Map
@param FormFields form
@param FormSubmitter.Outcome outcome
@param ProblemBody problem
<section class="card ${problem == null ? "" : "bad"}">
  <h2>4. The dry run</h2>
  @if(problem != null)
    <div class="notice bad" role="alert">
      <strong>The ${outcome.refused()} was refused, and nothing was stored.</strong>
      <ul>
        @for(ProblemBody.Item error : problem.errors())
          <li>${FormFields.sentence(error)}</li>
        @endfor
      </ul>
    </div>
  @endif
  @for(Map.Entry<String, Upload> file : outcome.read().entrySet())
    <h3>The ${file.getKey()}: <bdi>${file.getValue().name()}</bdi></h3>
    <p>@template.size(file.getValue())</p>
    @template.warnings(warnings = file.getValue().reading().warnings())
    @if(!file.getValue().reading().ignoredColumns().isEmpty())
      <p>
        If an ignored column matters, such as the customer or the date, say <a href="#${file.getKey().equals("log") ? "file-columns" : "policy.state"}">what it is</a>.
      </p>
    @endif
    @template.reading(file.getValue().reading())
  @endfor
  @if(!form.isExample())
    <noscript><p class="notice">Without scripts, a browser forgets the files. Choose them again above before you go on.</p></noscript>
  @endif
  @if(outcome.dryRun() != null)
    !{CertificationRequest request = outcome.dryRun().request();}
    <h3>The question</h3>
    <p>@template.question(request, !outcome.file().singleDecisions())</p>
    @if(!request.compared().isEmpty())
      <p>This is asked of each of the log's other actions, ${request.compared().size()} in all. They share the risk.</p>
    @endif
    @if(request.rewardRange() == null)
      <p class="notice">Without the lowest and highest possible reward, the guarantee will be only conditional.</p>
    @else
      <p>Each reward lies from ${PageText.range(request.rewardRange())}.</p>
    @endif
    @if(request.returnRange() != null)
      <p>Each return lies from ${PageText.range(request.returnRange())}.</p>
    @endif
    @template.warnings(warnings = outcome.dryRun().cautions())
    <p><button id="certify" class="primary" name="certify" value="true">Certify</button> <span class="quiet">If all of that is as you mean it.</span></p>
  @endif
</section>
