# The replicate runner: its settings, and the way from rows to tallies.

# The settings that cannot change a result, and a progress bar that closes with `frame`.
new_runner <- function(total, frame = parent.frame(), is_estimate = FALSE) {
  option <- function(name, default, ...) check_single(getOption(name, default), name, ...)
  runner <- list(
    backend = option("trialpower.backend", "threads", check_choices, c("threads", "future")),
    threads = thread_count(),
    on_round = function() NULL
  )
  if (runner$backend == "future") {
    need_package("future", "for `options(trialpower.backend = \"future\")`")
    runner$job_seconds <- option(
      "trialpower.job_seconds", if (is_scheduler()) 10 else 1, check_numbers, 0, Inf, c(TRUE, FALSE)
    )
  }
  bar <- if (option("trialpower.progress", interactive(), check_flags)) {
    cli::cli_progress_bar(
      "Simulating", total = total, .envir = frame, current = FALSE, auto_terminate = FALSE
    )
  }
  done <- 0
  runner$tick <- function(replicates) {
    done <<- done + replicates
    expected <- max(total, if (is_estimate) 1.1 * done)
    if (!is.null(bar)) cli::cli_progress_update(set = done, total = expected, id = bar)
    # The web page listens for this, to show its own bar.
    signalCondition(structure(
      list(message = "", share = done / expected), class = c("trialpower_progress", "condition")
    ))
  }
  runner
}

thread_count <- function() {
  threads <- getOption("trialpower.threads") %||% min(parallelly::availableCores(), 1024)
  check_single(threads, "trialpower.threads", check_counts, max = 1024)
}

# Runs `count` replicates of each row from number `first`, counted from 0. Returns their tally: a
# list of the `outcomes` (see `run-outcomes.R`), the number that `failed`, the commonest `cause` of
# failure, and the matrix of `means`.
tally_rows <- function(start, rows, count, first = 0,
                       runner = new_runner(sum(count), environment())) {
  force(runner)
  count <- rep_len(count, nrow(rows))
  first <- rep_len(first, nrow(rows))
  # A large grid goes in waves, to bound the memory. A cluster pays to start each one.
  wave_blocks <- if (runner$backend == "future") 2e5 else 1e4
  waves <- split(seq_along(count), cumsum(count / block_length(count) + 1) %/% wave_blocks)
  totals <- lapply(unname(waves), function(wave) {
    blocks <- cut_blocks(rows$seed[wave], first[wave], count[wave])
    scenarios <- rows[wave, , drop = FALSE]
    tallies <- if (runner$backend == "future") {
      run_with_workers(start, scenarios, blocks, runner)
    } else {
      run_blocks(start, scenarios, blocks, runner$threads, runner$tick)
    }
    add_blocks(tallies, blocks$row)
  })
  bind_tallies(totals)
}
