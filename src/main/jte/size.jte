@param dev.surety.upload.Upload upload
@if(upload instanceof dev.surety.dataset.StoredDataset log)
  ${PageText.count(log.transitions(), "decision")} ${log.episodes() == 0 ? "without an order" : "in " + PageText.count(log.episodes(), "episode")}, with
@endif
${PageText.count(upload.states(), "state")} and ${PageText.count(upload.actions(), "action")}.
@if(upload instanceof dev.surety.dataset.StoredDataset log && log.bins() != null)
  The bins are <code>${log.bins()}</code>.
@endif
