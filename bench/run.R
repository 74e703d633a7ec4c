# Runs bench/bench-<name>.R for each name given, or all of them, and prints Markdown tables.
library(trialpower)
source("bench/measure.R")
options(trialpower.threads = 1)

names <- commandArgs(trailingOnly = TRUE)
for (file in Sys.glob(sprintf("bench/bench-%s.R", if (length(names) > 0) names else "*"))) {
  cat("\n### ", gsub("^bench-|[.]R$", "", basename(file)), "\n\n", sep = "")
  cat("| Measure | Figure | Target | From |\n|---|--:|---|---|\n")
  source(file, local = new.env())
}
