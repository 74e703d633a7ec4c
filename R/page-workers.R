# The page's work runs in other R processes, so that no visitor waits for another's. A worker
# answers through files in its job's folder, and stops when it finds that folder gone.

max_page_workers <- 6
max_page_seconds <- 120

# A cancelled worker that has not stopped after so many seconds is ended.
cancel_seconds <- 1.5

# Workers, of which one is kept free and warm, since starting R takes longer than most answers.
new_pool <- function() {
  workers <- list()
  tend <- function() {
    workers <<- Filter(tend_worker, workers)
    is_spare <- vapply(
      workers, function(worker) is.null(worker$folder) || worker$cancelled < Inf, NA
    )
    if (!any(is_spare) && length(workers) < max_page_workers) {
      workers <<- c(workers, new_worker())
    }
  }
  list(
    warm = tend,
    # A worker that has begun the job in `folder`, or NULL if none is free yet.
    start = function(folder, work, arguments) {
      tend()
      worker <- Find(function(worker) worker$process$get_state() == "idle", workers)
      if (!is.null(worker)) {
        worker$folder <- folder
        worker$cancelled <- Inf
        worker$process$call(run_page_job, list(folder, work, arguments), package = TRUE)
      }
      worker
    },
    close = function() {
      for (worker in workers) worker$process$kill()
      workers <<- list()
    }
  )
}

new_worker <- function() {
  worker <- new.env()
  worker$process <- callr::r_session$new(callr::r_session_options(supervise = TRUE), wait = FALSE)
  worker$cancelled <- Inf
  worker
}

# Moves a worker on from whatever it has finished. Returns whether it is still of use.
tend_worker <- function(worker) {
  process <- worker$process
  has_news <- function() process$get_state() != "idle" && process$poll_process(0) == "ready"
  while (process$is_alive() && has_news()) {
    is_new <- process$get_state() == "starting"
    process$read()
    if (is_new) {
      process$call(
        warm_worker, list(options()[grep("^trialpower", names(options()))]), package = TRUE
      )
    }
  }
  if (process$get_state() == "idle") {
    worker$folder <- NULL
    worker$cancelled <- Inf
  } else if (elapsed_seconds() > worker$cancelled + cancel_seconds) {
    process$kill()
  }
  process$is_alive()
}

warm_worker <- function(settings) {
  options(settings)
  options(trialpower.progress = FALSE, trialpower.backend = "threads", width = 72)
  invisible(list(page_studies(), loadNamespace("htmltools")))
}

# Runs `work(arguments, send)` in a worker. Each `send(name, value)` is a file for the page to find.
run_page_job <- function(folder, work, arguments) {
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
        trialpower_progress = function(progress) send("progress", progress$share)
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
    list(problem = "The calculation failed. Try other values, or run it in R to see why.")
  }
}

# One visitor's line of work: a new job cancels the one before. `receive(name, value)` gets what a
# job sends, its "progress", and at last its "end", which may hold a `problem`.
new_task <- function(pool, receive) {
  job <- NULL
  busy <- shiny::reactiveVal(FALSE)
  drop <- function() {
    if (!is.null(job)) {
      if (identical(job$worker$folder, job$folder)) job$worker$cancelled <- elapsed_seconds()
      unlink(job$folder, recursive = TRUE)
      later::later(pool$warm, cancel_seconds + 0.1)
    }
    job <<- NULL
    busy(FALSE)
  }
  finish <- function(ending) {
    drop()
    receive("end", ending)
  }
  poll <- function() {
    job$worker <<- job$worker %||% pool$start(job$folder, job$work, job$arguments)
    was_alive <- is.null(job$worker) || job$worker$process$is_alive()
    path <- function(name) file.path(job$folder, paste0(name, ".rds"))
    # The last stage is looked for first, so that none is found without those before it.
    backwards <- rev(c("progress", job$stages, "end"))
    for (name in rev(backwards[file.exists(path(backwards))])) {
      value <- readRDS(path(name))
      unlink(path(name))
      if (name == "end") return(finish(value))
      receive(name, value)
    }
    if (!was_alive) {
      finish(list(problem = "The calculation ran out of memory or was stopped."))
    } else if (elapsed_seconds() > job$began + max_page_seconds) {
      finish(list(problem = paste(
        "The calculation was stopped after", max_page_seconds, "seconds, the page's limit.",
        "Ask for fewer simulated studies, or run it in R."
      )))
    } else if (elapsed_seconds() > job$began + 0.7) {
      # A job that takes a while must leave a worker for the next visitor.
      pool$warm()
    }
  }
  shiny::observe(if (busy()) {
    shiny::invalidateLater(if (elapsed_seconds() < job$began + 1) 10 else 100)
    shiny::isolate(poll())
  })
  list(
    # `stages` names what the job sends, in order.
    start = function(work, arguments, stages) {
      drop()
      job <<- list(
        folder = tempfile("job"), work = work, arguments = arguments, stages = stages,
        began = elapsed_seconds()
      )
      dir.create(job$folder)
      busy(TRUE)
    },
    cancel = drop
  )
}
