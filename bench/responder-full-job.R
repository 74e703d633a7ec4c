# Times PRIMEplus's default power calculation in full: 500 patients, 10,000 trials and 1,000
# permutations each. It takes minutes, so `make bench` leaves it out.
# Usage: R_LIBS=.build/library Rscript bench/responder-full-job.R [threads] [trials]
library(trialpower)
source("bench/measure.R")

arguments <- as.double(commandArgs(trailingOnly = TRUE))
threads <- if (length(arguments) > 0) arguments[1] else 1
trials <- if (length(arguments) > 1) arguments[2] else 10000

seconds <- system.time(result <- with_threads(threads, power_responder(
  n = 500, responders = 0.6, hr = 0.5, median_control = log(2) / 0.117, delay = 1,
  enroll_rate = 15.83, duration = 60, nsim = trials, seed = 1
)))[["elapsed"]]
report(
  sprintf("Seconds for %d trials of 1,000 permutations, n = 500", trials), seconds,
  sprintf("threads %d, power %.4f, failed %d", threads, result$power, result$failed)
)
