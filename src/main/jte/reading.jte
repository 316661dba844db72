@import java.util.Map
@param dev.surety.upload.ReadingReport reading
<dl class="facts">
  <dt>Format</dt>
  <dd>${reading.format()}</dd>
  @if(!reading.columns().isEmpty())
    <dt>Columns</dt>
    <dd class="chips">
      @for(Map.Entry<String, String> column : reading.columns().entrySet())
        <span><code>${column.getKey()}</code>@if(!column.getKey().equals(column.getValue())) from <bdi>${column.getValue()}</bdi>@endif</span>
      @endfor
    </dd>
  @endif
  @if(!reading.ignoredColumns().isEmpty())
    <dt>Ignored</dt>
    <dd class="chips">
      @for(String column : reading.ignoredColumns())
        @template.label(column)
      @endfor
    </dd>
  @endif
</dl>
<div class="wide" tabindex="0" role="group" aria-label="Some rows">
  <table>
    <caption>Some rows as Surety keeps them, sorted${reading.firstRows().get(0).containsKey("time") ? ", with dates as seconds since 1970" : ""}</caption>
    <thead>
      <tr>
        @for(String name : reading.firstRows().get(0).keySet())
          <th>${name}</th>
        @endfor
      </tr>
    </thead>
    <tbody>
      @for(Map<String, String> row : reading.firstRows())
        <tr>
          @for(String cell : row.values())
            <td class="${cell.length() > 20 ? "label" : "whole"}">@template.label(cell)</td>
          @endfor
        </tr>
      @endfor
    </tbody>
  </table>
</div>
