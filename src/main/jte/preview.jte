@import dev.surety.internal.ingest.log.FilePreview
@import dev.surety.platform.web.ProblemBody
@import dev.surety.upload.Upload
@import java.util.List
@import java.util.Map
@param FormFields form
@param FormSubmitter.Outcome outcome
@param ProblemBody problem
<section class="card ${problem == null ? "" : "bad"}">
  <h2>5. The dry run</h2>
  @if(problem != null)
    @template.refusal("The " + outcome.refused() + " was refused, and nothing was stored.", FormWording.sentences(problem.errors()))
  @endif
  @for(Map.Entry<String, Upload> file : outcome.read().entrySet())
    @if(file.getKey().equals("log") || !file.getValue().name().startsWith("always "))
      <h3>The ${file.getKey()}: <bdi>${file.getValue().name()}</bdi></h3>
      <p>@template.size(file.getValue())</p>
      @template.warnings(warnings = FormWording.warnings(file.getValue().reading()))
      @if(file.getKey().equals("log") && !outcome.file().firstRows().isEmpty())
        !{List<List<String>> rows = outcome.file().firstRows();}
        <div class="wide" tabindex="0" role="group" aria-label="The file's first rows">
          <table id="first-rows">
            <caption>The file's first rows</caption>
            <thead><tr>@for(FilePreview.ColumnValues column : outcome.file().columns().subList(0, rows.get(0).size()))<th>@template.label(column.header(), 40)</th>@endfor</tr></thead>
            <tbody>
              @for(List<String> row : rows)
                <tr>@for(String cell : row)<td class="whole">@template.label(cell, 40)</td>@endfor</tr>
              @endfor
            </tbody>
          </table>
        </div>
      @endif
      <details>
        <summary>How it was read${file.getValue().reading().ignoredColumns().isEmpty() ? "" : ", with " + PageText.count(file.getValue().reading().ignoredColumns().size(), "ignored column")}</summary>
        @template.reading(file.getValue().reading())
      </details>
    @endif
  @endfor
  @if(!form.isExample())
    <noscript><p class="notice">Without scripts, a browser forgets the files. Choose them again above before you go on.</p></noscript>
  @endif
  @if(outcome.dryRun() != null)
    !{QuestionInWords question = QuestionInWords.of(form, outcome.dryRun().request(), outcome.read());}
    <h3>Your question</h3>
    <ul id="question" class="spaced">
      @for(String sentence : question.sentences())
        <li>${sentence}</li>
      @endfor
    </ul>
    @template.warnings(warnings = question.warnings())
    @template.warnings(warnings = outcome.dryRun().cautions())
    <p><button id="certify" class="primary" name="certify" value="true">Certify</button> <span class="quiet">If all of that is as you mean it.</span></p>
  @endif
</section>
