@param dev.surety.upload.Upload upload
@if(upload instanceof dev.surety.dataset.StoredDataset log)
  ${Words.count(log.transitions(), "decision")} ${log.episodes() == 0 ? "without an order" : "in " + Words.count(log.episodes(), "episode")}, with
@endif
${Words.count(upload.states(), "state")} and ${Words.count(upload.actions(), "action")}.
@if(upload instanceof dev.surety.dataset.StoredDataset log && log.bins() != null)
  The bins are <code>${log.bins()}</code>.
@endif
