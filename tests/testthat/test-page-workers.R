# The pool of R processes behind the page.

skip_on_cran()
skip_if_not(rlang::is_installed(c("callr", "later", "htmltools")))

test_that("jobs share the threads", {
  taken <- Reduce(function(taken, job) taken + thread_share(taken, 16), 1:4, 0, accumulate = TRUE)
  expect_identical(diff(taken), c(8, 4, 2, 1))
  expect_identical(c(thread_share(0, 1), thread_share(5, 4)), c(1, 1))
})

test_that("idle workers retire but one, and a killed worker leaves no folder", {
  withr::local_options(trialpower.threads = 4)
  pool <- new_pool(idle_seconds = 0.2)
  withr::defer(pool$close())
  folder <- withr::local_tempdir()
  # The job tells where it works, and lasts until its folder holds "stop".
  job <- function(folder, send) {
    send("about", list(tempdir = tempdir(), threads = getOption("trialpower.threads")))
    while (!file.exists(file.path(folder, "stop"))) Sys.sleep(0.05)
  }
  environment(job) <- globalenv()
  first <- wait_for(function() pool$start(folder, job, list(folder)))
  wait_for(function() file.exists(file.path(folder, "about.rds")))
  about <- readRDS(file.path(folder, "about.rds"))
  expect_identical(about$threads, 2)
  pool$warm()
  expect_length(pool$workers(), 2)

  # From here on, only the pool's own timer tends it.
  file.create(file.path(folder, "stop"))
  wait_for(function() later::run_now(0.1) && length(pool$workers()) == 1)
  expect_identical(pool$workers(), list(first))
  expect_true(dir.exists(about$tempdir))
  first$process$kill()
  wait_for(function() later::run_now(0.1) && !identical(pool$workers(), list(first)))
  expect_false(dir.exists(about$tempdir))
})

test_that("the limit on uploads is the lower of the page's and the administrator's", {
  limit <- function(bytes) withr::with_options(list(shiny.maxRequestSize = bytes), upload_limit())
  expect_identical(vapply(list(NULL, 1e6, 1e9, -1), limit, 0), c(20e6, 1e6, 20e6, 20e6))
})
