# Runs searches on the Slurm of slurm.sh, and counts their jobs and their calls of squeue.
library(trialpower)
setwd(commandArgs(trailingOnly = TRUE))
writeLines(
  c(
    "#!/bin/bash", "#SBATCH --job-name=<%= job.name %>", "#SBATCH --output=<%= log.file %>",
    "#SBATCH --begin=now+<%= resources$delay %>",
    "Rscript -e 'batchtools::doJobCollection(\"<%= uri %>\")'"
  ),
  "slurm.tmpl"
)

# Each job stays pending for at least `delay` seconds.
use_slurm <- function(workers, delay = 0) {
  future::plan(
    future.batchtools::batchtools_slurm,
    template = "slurm.tmpl", workers = workers, resources = list(delay = delay)
  )
}

# Prints what `code` asked of Slurm. Fails unless the number of its jobs is among `jobs`, and its
# value is the same without Slurm.
count_calls <- function(what, code, jobs, job_seconds = NULL) {
  code <- substitute(code)
  file.create("calls")
  seconds <- system.time(
    value <- withr::with_options(
      list(trialpower.backend = "future", trialpower.job_seconds = job_seconds), eval(code)
    )
  )[["elapsed"]]
  calls <- readLines("calls")
  cat(sprintf(
    "%s: %d jobs, %d calls of squeue, %.0f s\n",
    what, sum(calls == "sbatch"), sum(calls == "squeue"), seconds
  ))
  stopifnot(sum(calls == "sbatch") %in% jobs, identical(value, eval(code)))
}

use_slurm(100)
count_calls("A size and its report, 100 workers", jobs = 0, {
  size <- samplesize_gep(power = 0.9, recur_rate = 0.08, seed = 1)
  write_report(size, "size.html", overwrite = TRUE)
  size
})

# With `job_seconds = 0`, all work that outlasts its first tenth of a second goes to the workers.
use_slurm(3)
count_calls("A power, 3 workers", power_gep(nsim = 1e6, seed = 1), jobs = 3, job_seconds = 0)
use_slurm(3, delay = 60)
count_calls("The same, pending for a minute", power_gep(nsim = 1e6, seed = 1), 3, job_seconds = 0)
use_slurm(2)
count_calls("One search, 2 workers", samplesize_gep(nsim = 5e5, seed = 1), 2:10, job_seconds = 0)
count_calls("Four searches, 2 workers", samplesize_gep(seed = 1:4), jobs = 2, job_seconds = 0)

pilot <- analyze_marker(
  survival::gbsg, survival::Surv(rfstime, status) ~ pgr, horizon = 60, time_unit = "days"
)
count_calls(
  "A resampled pilot, 2 workers",
  power_marker(n = 190, pilot = pilot, resample = TRUE, nsim = 1e5, seed = 1), 2, job_seconds = 0
)

# One more worker than the node has cores, so that Ctrl-C meets running and pending jobs.
use_slurm(parallel::detectCores() + 1)
options(trialpower.backend = "future")
queue <- function() system2("squeue", c("--noheader", "--states=PENDING,RUNNING"), stdout = TRUE)
system(paste("(sleep 20; kill -INT", Sys.getpid(), ")"), wait = FALSE)
before <- NULL
invisible(tryCatch(
  withCallingHandlers(power_gep(nsim = 1e9), interrupt = function(stop) before <<- queue()),
  interrupt = identity
))
after <- queue()
cat(sprintf("Ctrl-C: %d jobs before, %d after\n", length(before), length(after)))
stopifnot(length(before) > 0, length(after) == 0)
