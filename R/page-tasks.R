# A visitor's jobs, as the session sees them.

max_page_seconds <- 120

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
    if (!was_alive || !dir.exists(job$folder)) {
      finish(list(problem = "The calculation ran out of memory or was stopped."))
    } else if (elapsed_seconds() > job$began + max_page_seconds) {
      finish(list(problem = paste(
        "The calculation was stopped after", max_page_seconds, "seconds, the page's limit.",
        "Ask for fewer simulated studies."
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
      restore_tempdir()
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
