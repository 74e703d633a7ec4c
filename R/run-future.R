# The "future" backend: each worker of the user's plan runs a share of the blocks.

run_on_workers <- function(job, rows, blocks, tick) {
  need_package("future", "for `options(trialpower.backend = \"future\")`")
  # A scheduler's plan may have no limit on its workers, but each one is a job in its queue.
  workers <- future::nbrOfWorkers()
  workers <- min(if (is.finite(workers)) workers else 100, nrow(blocks))
  # Dealing the blocks out in turn gives each worker the same mix of cheap and costly rows.
  shares <- unname(split(seq_len(nrow(blocks)), rep_len(seq_len(workers), nrow(blocks))))
  parts <- tryCatch(
    collect(
      lapply(shares, function(share) send_share(job, rows, blocks[share, ])),
      function(worker) tick(sum(blocks$count[shares[[worker]]]))
    ),
    error = function(error) {
      refuse(
        paste("A worker failed, so there is no result.", conditionMessage(error), sep = "\n"),
        "Check the workers, set `future::plan()` again, and repeat the call."
      )
    }
  )
  gather_shares(parts, shares)
}

send_share <- function(job, rows, blocks) {
  share <- list(
    job = job, rows = rows, blocks = blocks, version = package_version_text(),
    threads = getOption("trialpower.threads", Inf)
  )
  future::future(do.call(run_share, share), globals = list(run_share = run_share, share = share))
}

# Runs on a worker. There, availableCores() gives that worker's own allowance.
run_share <- function(job, rows, blocks, version, threads) {
  if (package_version_text() != version) {
    refuse(paste0("It has trialpower ", package_version_text(), ", not ", version, "."))
  }
  run_blocks(job, rows, blocks, min(threads, parallelly::availableCores()))
}

# Takes each value as it arrives, so that a dead worker is noticed at once.
collect <- function(futures, on_arrival) {
  values <- vector("list", length(futures))
  waiting <- seq_along(futures)
  while (length(waiting) > 0) {
    for (worker in waiting[vapply(futures[waiting], future::resolved, NA)]) {
      values[[worker]] <- future::value(futures[[worker]])
      waiting <- setdiff(waiting, worker)
      on_arrival(worker)
    }
    Sys.sleep(if (length(waiting) > 0) 0.01 else 0)
  }
  values
}

# Puts the workers' tallies back in the order of the blocks.
gather_shares <- function(parts, shares) {
  for (worker in seq_along(parts)) {
    parts[[worker]]$failures$block <- shares[[worker]][parts[[worker]]$failures$block]
  }
  tallies <- bind_tallies(parts)
  position <- order(unlist(shares))
  tallies$rejections <- tallies$rejections[position]
  tallies$sums <- tallies$sums[position, , drop = FALSE]
  tallies$counts <- tallies$counts[position, , drop = FALSE]
  tallies
}
