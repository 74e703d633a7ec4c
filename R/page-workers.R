# The page's work runs in other R processes, so that no visitor waits for another's. A worker
# answers through files in its job's folder, and stops when it finds that folder gone.

max_page_workers <- 6

# A cancelled worker that has not stopped after so many seconds is ended.
cancel_seconds <- 1.5

# Workers, of which one is kept free and warm, since starting R takes longer than most answers. The
# others retire after `idle_seconds` without work.
new_pool <- function(idle_seconds = 120) {
  workers <- list()
  timer <- NULL
  keep <- function(is_kept) {
    for (worker in workers[!is_kept]) end_worker(worker)
    workers <<- workers[is_kept]
  }
  tend <- function() {
    restore_tempdir()
    keep(vapply(workers, tend_worker, NA))
    is_free <- vapply(workers, function(worker) is.null(worker$folder), NA)
    idle <- elapsed_seconds() - vapply(workers, `[[`, 0, "busy_at")
    keep(!is_free | cumsum(is_free) == 1 | idle < idle_seconds)
    is_spare <- function(worker) is.null(worker$folder) || worker$cancelled < Inf
    if (!any(vapply(workers, is_spare, NA)) && length(workers) < max_page_workers) {
      workers <<- c(workers, new_worker())
    }
    timer <<- timer %||% later::later(delay = min(idle_seconds, 5), function() {
      timer <<- NULL
      tend()
    })
  }
  list(
    warm = function() if (!is.null(timer)) tend(),
    open = tend,
    workers = function() workers,
    # A worker that has begun the job in `folder`, or NULL if none is free yet.
    start = function(folder, work, arguments) {
      tend()
      worker <- Find(function(worker) worker$process$get_state() == "idle", workers)
      if (!is.null(worker)) {
        worker$threads <- thread_share(sum(vapply(workers, `[[`, 0, "threads")))
        worker$folder <- folder
        job <- list(folder, work, arguments, worker$threads)
        worker$process$call(run_page_job, job, package = TRUE)
      }
      worker
    },
    close = function() {
      if (!is.null(timer)) timer()
      timer <<- NULL
      keep(logical(length(workers)))
    }
  )
}

# A job takes half of the threads that other jobs have not `taken`, and leaves the rest to the next.
thread_share <- function(taken, threads = thread_count()) {
  max((threads - taken) %/% 2, 1)
}

# A server's cleaner removes a temporary folder that has been quiet for days. Shiny and callr have
# noted its name, so it is made again under that name.
restore_tempdir <- function() {
  if (!dir.exists(tempdir())) {
    dir.create(tempdir(), showWarnings = FALSE, recursive = TRUE, mode = "0700")
  }
  tempdir(check = TRUE)
}

# A worker's temporary files are in its `home`, since a process that is killed cannot remove them.
new_worker <- function() {
  worker <- list2env(list(
    home = tempfile("worker"), cancelled = Inf, threads = 0, busy_at = elapsed_seconds()
  ))
  dir.create(worker$home)
  options <- callr::r_session_options(supervise = TRUE)
  options$env[["TMPDIR"]] <- worker$home
  worker$process <- callr::r_session$new(options, wait = FALSE)
  worker
}

end_worker <- function(worker) {
  worker$process$kill()
  unlink(worker$home, recursive = TRUE)
}

# Moves a worker on from whatever it has finished. Returns whether it is still of use.
tend_worker <- function(worker) {
  if (!dir.exists(worker$home)) {
    return(FALSE)
  }
  process <- worker$process
  has_news <- function() process$get_state() != "idle" && process$poll_process(0) == "ready"
  while (process$is_alive() && has_news()) {
    is_new <- process$get_state() == "starting"
    # Its reply is a file, which a cleaner may have taken.
    if (inherits(try(process$read(), silent = TRUE), "try-error")) {
      return(FALSE)
    }
    if (is_new) {
      process$call(
        warm_worker, list(options()[grep("^trialpower", names(options()))]), package = TRUE
      )
    }
  }
  if (!is.null(worker$folder)) {
    worker$busy_at <- elapsed_seconds()
  }
  if (process$get_state() == "idle") {
    list2env(list(folder = NULL, cancelled = Inf, threads = 0), worker)
  }
  process$is_alive() && elapsed_seconds() <= worker$cancelled + cancel_seconds
}

warm_worker <- function(settings) {
  options(settings)
  options(trialpower.progress = FALSE, trialpower.backend = "threads", width = 72)
  invisible(list(page_studies(), loadNamespace("htmltools")))
}

# Runs `work(arguments, send)` in a worker. Each `send(name, value)` is a file for the page to find.
run_page_job <- function(folder, work, arguments, threads) {
  restore_tempdir()
  options(trialpower.threads = threads)
  # The next job may be another visitor's.
  local_pilots(list())
  send <- function(name, value) {
    if (!dir.exists(folder)) {
      invokeRestart("cancel")
    }
    draft <- file.path(folder, "draft")
    saveRDS(value, draft, compress = FALSE)
    file.rename(draft, file.path(folder, paste0(name, ".rds")))
  }
  withRestarts({
    ending <- tryCatch(
      withCallingHandlers(
        do.call(work, c(arguments, list(send = send)), quote = TRUE, envir = topenv()),
        trialpower_progress = function(progress) send("progress", list(share = progress$share))
      ),
      error = identity
    )
    send("end", if (inherits(ending, "error")) page_problem(ending) else list())
  }, cancel = function() NULL)
  NULL
}

page_problem <- function(error) {
  if (inherits(error, "trialpower_error")) {
    list(problem = conditionMessage(error), argument = error$argument)
  } else {
    list(problem = "The calculation failed. Try other values.")
  }
}
