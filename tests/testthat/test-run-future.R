# The future backend, with real worker processes.

skip_if_not_installed("future")

test_that("workers give results identical to the local ones", {
  run <- function() {
    grid <- quietly(power_gep(c(30, 650), test = c("km", "cox"), nsim = c(1, 5001), seed = 1))
    list(grid, quietly(type1_error(grid)), samplesize_gep(nsim = 1000, seed = 1))
  }
  local <- run()
  local_workers()
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(run(), local)
  expect_identical(.Random.seed, before)
})

test_that("each worker runs on its own allowance of cores, and sends back only tallies", {
  local_workers()
  withr::local_options(trialpower.threads = 8)
  rows <- data.frame(seed = 1)
  # A job that reports the threads that it was given, by way of an error.
  spy <- function(rows, blocks) stop("threads: ", parent.frame()$threads, ", pid: ", Sys.getpid())
  environment(spy) <- baseenv()
  error <- tryCatch(tally_rows(spy, rows, 100), error = conditionMessage)
  expect_match(error, "threads: 1, ")
  expect_false(grepl(paste0("pid: ", Sys.getpid(), "\n"), error))

  local_workers()
  reply_size <- function(count) {
    share <- send_share(rs_gep_job, power_gep(nsim = 1, seed = 1), cut_blocks(1, 0, count)[1:4, ])
    utils::object.size(future::value(share))
  }
  expect_identical(reply_size(1e7), reply_size(1e3))
})

test_that("a worker that dies is an error, never a power from fewer replicates", {
  skip_on_os("windows")
  local_workers()
  worker <- future::value(future::future(Sys.getpid()))
  system(paste("(sleep 1; kill -KILL", worker, ")"), wait = FALSE)
  expect_refusal(power_gep(nsim = 1e7, seed = 1), "A worker failed, so there is no result")
})

test_that("a worker with another version of the package is refused", {
  expect_refusal(run_share(rs_gep_job, NULL, NULL, "0.0.0", 1), "not 0.0.0")
})
