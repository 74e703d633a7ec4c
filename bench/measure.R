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

# Two tasks that each fit a Cox model `times` times: through `coxph()`, most of whose time is its
# formula interface, and through the bare `coxph.fit()`. `x` is a numeric vector or matrix.
cox_tasks <- function(time, event, x, times) {
  y <- survival::Surv(time, event)
  x <- as.matrix(x)
  storage.mode(x) <- "double"
  control <- survival::coxph.control()
  list(
    coxph = function() for (i in seq_len(times)) survival::coxph(survival::Surv(time, event) ~ x),
    bare = function() {
      for (i in seq_len(times)) {
        survival::coxph.fit(x, y, NULL, NULL, NULL, control, NULL, "efron", NULL, resid = FALSE)
      }
    }
  )
}

# The figure that a program in the core crate's `examples` prints.
run_example <- function(name) {
  command <- "run --quiet --release --manifest-path src/rust/core/Cargo.toml --example"
  as.double(system2("cargo", c(command, name), stdout = TRUE))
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

# Prints one row of a Markdown table. A figure has the target `at_least`, `at_most`, or neither,
# and may have a harder `aim`. A ratio to a time from another machine takes no target.
report <- function(what, figure, detail = "", at_least = NULL, at_most = NULL, aim = NULL) {
  target <- c(sprintf("\u2265 %g", at_least), sprintf("\u2264 %g", at_most), sprintf("aim %g", aim))
  target <- paste(target, collapse = ", ")
  missed <- any(figure < at_least, figure > at_most)
  figure <- format(signif(figure, 3), big.mark = ",", scientific = FALSE)
  cat("|", what, "|", figure, "|", target, if (missed) "**missed**", "|", detail, "|\n")
}

# Reports the first of two times over the second.
report_ratio <- function(what, seconds, ...) {
  report(what, seconds[[1]] / seconds[[2]], paste(format_seconds(seconds), collapse = " / "), ...)
}

# Reports the memory of `task(n)` at the first of three sizes against the second. R's own memory
# would hide both, so that of the third, a tiny one, is taken off.
report_memory <- function(what, task, sizes) {
  peaks <- vapply(sizes, peak_mb, 0, task = task)
  extra <- peaks[1:2] - peaks[3]
  report(what, extra[1] / extra[2], paste(signif(extra, 3), "MB", collapse = " / "), at_most = 12)
}

# Reports how much more memory `task(nsim)` takes than `task(10000)`.
report_memory_growth <- function(task, nsim) {
  peaks <- vapply(c(nsim, 1e4), peak_mb, 0, task = task)
  what <- sprintf("Extra peak memory at %g million replicates, against 10,000 (MB)", nsim / 1e6)
  report(what, peaks[1] - peaks[2], paste(round(peaks), "MB", collapse = " - "), at_most = 20)
}
