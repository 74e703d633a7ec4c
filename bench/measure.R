# How the benchmarks time, weigh and report.

# The least wall time of each named function, in seconds. They take turns, so that a busy
# moment of the machine does not fall on one of them alone.
best_seconds <- function(..., rounds = 5) {
  tasks <- list(...)
  once <- function(task) {
    start <- Sys.time()
    task()
    as.double(Sys.time() - start, units = "secs")
  }
  apply(rbind(replicate(rounds, vapply(tasks, once, 0))), 1, min)
}

with_threads <- function(threads, code) {
  withr::with_options(list(trialpower.threads = threads), code)
}

# The peak resident memory, in MB, of a new R process that calls `task`. Linux only.
peak_mb <- function(task, ...) {
  environment(task) <- globalenv()
  callr::r(
    function(task, ...) {
      library(trialpower)
      task(...)
      peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
      as.double(gsub("\\D", "", peak)) / 1024
    },
    list(task, ...)
  )
}

format_seconds <- function(seconds) {
  unit <- findInterval(seconds, c(1e-3, 1))
  paste(signif(seconds * c(1e6, 1e3, 1)[unit + 1], 3), c("\u00b5s", "ms", "s")[unit + 1])
}

# Prints one row of a Markdown table. A figure has the target `at_least`, `at_most`, or neither.
report <- function(what, figure, detail = "", at_least = NULL, at_most = NULL) {
  target <- c(sprintf("\u2265 %g", at_least), sprintf("\u2264 %g", at_most), "")[1]
  missed <- any(figure < at_least, figure > at_most)
  figure <- format(signif(figure, 3), big.mark = ",", scientific = FALSE)
  cat("|", what, "|", figure, "|", target, if (missed) "**missed**", "|", detail, "|\n")
}

# Reports the first of two times over the second.
report_ratio <- function(what, seconds, ...) {
  report(what, seconds[[1]] / seconds[[2]], paste(format_seconds(seconds), collapse = " / "), ...)
}

# Reports how much more memory `task(nsim)` takes than `task(10000)`.
report_memory_growth <- function(task, nsim) {
  peaks <- vapply(c(nsim, 1e4), peak_mb, 0, task = task)
  what <- sprintf("Extra peak memory at %g million replicates, against 10,000 (MB)", nsim / 1e6)
  report(what, peaks[1] - peaks[2], paste(round(peaks), "MB", collapse = " - "), at_most = 20)
}
