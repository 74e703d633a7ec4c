# The runner: threads, grids, forks, interrupts and progress.

on_threads <- function(threads, code) withr::with_options(list(trialpower.threads = threads), code)

test_that("one and two threads give identical results", {
  run <- function() {
    list(
      quietly(power_gep(c(30, 650), shape = c(1, 2), nsim = 3001, seed = 1)),
      samplesize_gep(nsim = 2000, seed = 1)
    )
  }
  expect_identical(on_threads(1, run()), on_threads(2, run()))
})

test_that("a row's result does not depend on the grid around it", {
  # Enough blocks for several waves.
  grid <- quietly(power_gep(n = 31:130, nsim = 8000, seed = 2))
  for (n in c(31, 77, 130)) {
    alone <- quietly(power_gep(n = n, nsim = 8000, seed = 2))
    expect_identical(as.list(grid[grid$n == n, ]), as.list(alone))
  }
})

test_that("blocks cover each replicate exactly once", {
  withr::local_seed(3)
  for (count in c(1, 32, 33, sample(1e5, 20))) {
    blocks <- cut_blocks(1, first = 7, count)
    expect_equal(sequence(blocks$count, blocks$first), 6 + seq_len(count))
  }
  expect_lte(nrow(cut_blocks(1, 0, 1e9)), 1024)
})

test_that("the Wilson interval is that of prop.test()", {
  for (hits in c(0, 3, 50, 100)) {
    expected <- stats::prop.test(hits, 100, correct = FALSE)$conf.int
    expect_within(unlist(wilson_interval(hits / 100, 100)), expected, 1e-12)
  }
})

test_that("a forked child works after its parent used threads", {
  skip_on_os("windows")
  results <- callr::r(timeout = 120, function() {
    options(trialpower.threads = 2)
    run <- function(i) trialpower::power_gep(seed = 1)
    c(list(run(0)), parallel::mclapply(1:2, run, mc.cores = 2))
  })
  expect_identical(results[2:3], results[c(1, 1)])
})

test_that("an interrupt ends a long run, and the package works afterwards", {
  skip_on_os("windows")
  after <- callr::r(timeout = 120, function() {
    library(trialpower)
    options(trialpower.threads = 2)
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    tryCatch(power_gep(n = 1e4, nsim = 1e9), interrupt = function(stop) power_gep(seed = 1))
  })
  expect_identical(after, power_gep(seed = 1))
})

test_that("the progress bar shows only when it is wanted", {
  shown <- function(progress) {
    log <- withr::local_tempfile()
    callr::r(stderr = log, stdout = log, args = list(progress), function(progress) {
      options(trialpower.progress = progress, cli.progress_show_after = 0)
      trialpower::power_gep(nsim = 1e6)
    })
    any(grepl("Simulating.*%", readLines(log, warn = FALSE)))
  }
  expect_true(shown(TRUE))
  expect_false(shown(FALSE))
})

test_that("a bad option is an error that names it", {
  expect_refusal(on_threads(0, power_gep()), "`trialpower.threads`")
  withr::local_options(trialpower.backend = "slurm")
  expect_refusal(power_gep(), "`trialpower.backend`")
})
