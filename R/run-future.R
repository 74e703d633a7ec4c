# The "future" backend: which work repays a job, and how it is shared among the plan's workers.

# Runs the `blocks` here until they prove costly, and then sends the rest to the workers.
run_with_workers <- function(start, rows, blocks, runner) {
  began <- elapsed_seconds()
  seconds_left <- function(left) {
    (elapsed_seconds() - began) * left / max(sum(blocks$count) - left, 1)
  }
  repays <- function(left) {
    # The first moments include start-up, and say little about the pace.
    elapsed_seconds() - began >= runner$job_seconds / 10 && seconds_left(left) > runner$job_seconds
  }
  local <- run_blocks(start, rows, blocks, runner$threads, runner$tick, repays)
  open <- which(local$replicates < blocks$count)
  if (length(open) == 0) {
    return(local)
  }
  workers <- worker_count(runner, length(open), seconds_left(sum(blocks$count - local$replicates)))
  # Dealing the blocks out in turn gives each worker the same mix of cheap and costly rows.
  shares <- unname(split(open, rep_len(seq_len(workers), length(open))))
  parts <- on_workers(
    lapply(shares, function(share) list(start = start, rows = rows, blocks = blocks[share, ])),
    run_share, runner,
    function(worker) runner$tick(sum((blocks$count - local$replicates)[shares[[worker]]])),
    pilots = pilots_of(rows)
  )
  for (worker in seq_along(parts)) {
    parts[[worker]]$failures$block <- shares[[worker]][parts[[worker]]$failures$block]
  }
  local$failures <- local$failures[!local$failures$block %in% open, ]
  tallies <- bind_tallies(c(list(local), parts))
  # Each block's tally comes from its worker if it had one.
  position <- replace(seq_len(nrow(blocks)), unlist(shares), nrow(blocks) + seq_along(open))
  for (name in c("outcomes", "sums", "counts")) {
    tallies[[name]] <- tallies[[name]][position, , drop = FALSE]
  }
  tallies
}

run_share <- function(start, rows, blocks, runner) {
  run_blocks(start, rows, blocks, runner$threads, runner$tick)
}

# As many workers as the plan has, unless the `pieces` or the `seconds` of work are too few. A
# scheduler's plan may have no limit, but each worker is a job in its queue.
worker_count <- function(runner, pieces, seconds = Inf) {
  offered <- future::nbrOfWorkers()
  worthwhile <- max(ceiling(seconds / runner$job_seconds), 1, na.rm = TRUE)
  min(if (is.finite(offered)) offered else 100, pieces, worthwhile)
}

# Calls `fun(item, ..., runner)` on each of the `items`, and returns a list. If they prove costly,
# and are enough to keep the workers busy, they go to the workers whole.
map_with_workers <- function(items, fun, ..., runner) {
  values <- list()
  began <- elapsed_seconds()
  for (i in seq_along(items)) {
    rest <- i:length(items)
    if (runner$backend != "future" || length(rest) < max(2, worker_count(runner, Inf) / 5)) {
      values[i] <- list(fun(items[[i]], ..., runner = runner))
      next
    }
    seconds_left <- function() (elapsed_seconds() - began) / i * length(rest)
    trial <- replace(runner, "backend", "threads")
    trial$tick <- function(replicates) {
      runner$tick(replicates)
      if (min(elapsed_seconds() - began, seconds_left() / 2) >= runner$job_seconds) {
        rlang::signal("", "trialpower_costly")
      }
    }
    done <- tryCatch(
      list(fun(items[[i]], ..., runner = trial)), trialpower_costly = function(signal) NULL
    )
    if (is.null(done)) {
      workers <- worker_count(runner, length(rest), if (i == 1) Inf else seconds_left())
      return(c(values, map_on_workers(items[rest], fun, list(...), workers, runner)))
    }
    values[i] <- done
  }
  values
}

map_on_workers <- function(items, fun, further, workers, runner) {
  shares <- unname(split(seq_along(items), rep_len(seq_len(workers), length(items))))
  tasks <- lapply(shares, function(share) list(items = items[share], fun = fun, further = further))
  pilots <- pilots_of(list(pilot_id = unlist(lapply(items, `[[`, "pilot_id"))))
  values <- do.call(c, on_workers(tasks, map_share, runner, pilots = pilots))[order(unlist(shares))]
  for (refusal in Filter(function(value) inherits(value, "trialpower_error"), values)) {
    refuse(conditionMessage(refusal), argument = refusal$argument)
  }
  values
}

# A refusal is returned, since it is an answer and no fault of the worker.
map_share <- function(items, fun, further, runner) {
  lapply(items, function(item) {
    tryCatch(do.call(fun, c(list(item), further, list(runner = runner))),
             trialpower_error = identity)
  })
}
