study <- as.data.frame(simulate_gep(1e6, seed = 1))
file <- withr::local_tempfile(fileext = ".csv")
data.table::fwrite(cbind(id = sprintf("S-%07d", seq_len(1e6)), study), file)
# Without the identifiers, which R would otherwise find in its cache of strings.
table <- data.table::fread(file)[, -1]

seconds <- best_seconds(
  ours = function() analyze_gep(file),
  read = function() data.table::fread(file, nThread = 1),
  analysis = function() analyze_gep(table),
  parse = function() trialpower:::open_data(file, c("FU", "event", "GEP"))
)
report_ratio("Time to read a million-row CSV, against `fread()`", seconds[c(4, 2)], at_most = 2)
report_ratio(
  "Time for a million-row CSV, against `fread()` and the analysis of its table",
  c(seconds[1], sum(seconds[2:3])), at_most = 2
)
