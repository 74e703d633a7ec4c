# Prints, plots, protocol text and reports of xenograft results.

sizes <- samplesize_pdx(0.8, 24, 60, lines = 4:7, nsim = 1000, seed = 1)
power <- power_pdx(
  5, 4, 24, hr = 0.4, outcome = "weibull", shape = 2, follow_up = 60, nsim = 500, seed = 1
)
through_csv <- function(result) {
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv(result, file, row.names = FALSE)
  read.csv(file)
}

test_that("prints fit the console, name no unit of time, and show what matters", {
  for (x in list(sizes, sizes[1, ], power, type1_error(power), analyze_pdx(pdx_pilot))) {
    expect_lte(max(nchar(printed(x))), 80)
    expect_false(grepl("month|patients", printed_text(x), ignore.case = TRUE))
  }
  expect_match(
    printed_text(sizes),
    "lines animals n power power_actual type1 .*minimal.* More lines generalise"
  )
  expect_match(printed_text(sizes), "icc 0.1*", fixed = TRUE)
  expect_match(printed_text(power), "true type I error.* n 40 mice in all")
  expect_false(grepl("sigma2|icc", printed_text(type1_error(power))))
})

test_that("the protocol text states the model, the size and the power", {
  for (part in c(
    "Weibull times of shape 2", "median of 24 time units on control",
    "hazard ratio of 0.40 (a median of 37.9 time units on treatment)",
    "log hazard has a variance of 0.1", "followed for at most 60 time units", "normal frailty",
    "40 mice (5 lines, with 4 mice in each arm of each line)",
    sprintf("gives %.1f%% power", 100 * power$power)
  )) {
    expect_match(protocol_text(power), part, fixed = TRUE)
  }
  finding <- "A total of %d mice \\(5 lines, with %d mice .* gives 80%% power"
  expect_match(protocol_text(sizes)[2], sprintf(finding, sizes$n[2], sizes$animals[2]))
})

test_that("a result survives a CSV file, and its call makes it again", {
  steep <- power_pdx(3, 2, 1, 12.3456, outcome = "weibull", shape = 10, nsim = 50, seed = 1)
  for (result in list(sizes[2, ], power, steep)) {
    read <- through_csv(result)
    expect_identical(quietly(protocol_text(read)), quietly(protocol_text(result)))
    expect_identical(type1_error(read)$type1, type1_error(result)$type1)
    expect_identical(eval(result_call(open_result(read)))$power, result$power)
    expect_identical(tidy(result), as.data.frame(result))
  }
  expect_identical(result_call(open_result(power))$hr, 0.4)
})

test_that("the plot of sizes has the power over the grid, the frontier and the minimal pairs", {
  plot <- plot(sizes)
  tiles <- plot$data
  exact <- reference_pdx_power(tiles$lines, tiles$animals, log(2.5), 1)
  expect_share(tiles$power, pmin(exact, 0.99), 1000)
  expect_setequal(tiles$animals, (min(sizes$animals) - 1):(max(sizes$animals) + 1))
  boxes <- ggplot2::layer_data(plot, 2)
  expect_equal(boxes$x, sizes$lines[sizes$minimal])
  expect_equal(boxes$y, sizes$animals[sizes$minimal])
  expect_equal(ggplot2::layer_data(plot, 3)$y, rep(sizes$animals - 0.5, each = 2))
  two <- samplesize_pdx(c(0.8, 0.9), 24, 200, lines = c(1, 4), nsim = 400, seed = 1)
  drawn <- ggplot2::layer_data(plot(two))
  expect_identical(nlevels(drawn$PANEL), 2L)
  expect_setequal(c(drawn$xmin, drawn$xmax), c(0.5, 3.5, 4.5))
})

test_that("a grid is plotted against the form of the effect that was given", {
  grid <- function(...) power_pdx(5, 4, 24, ..., outcome = "weibull", shape = 1:2, nsim = 50)
  expect_match(plot(grid(hr = c(0.3, 0.5, 0.7), seed = 1))$labels$x, "^Hazard ratio")
  expect_match(plot(grid(c(30, 40, 50), seed = 1))$labels$x, "^Median on treatment")
})

test_that("one size or power is marked on its curve, and an experiment shows its mice", {
  for (result in list(sizes[1, ], power)) {
    curve <- plot(result)$data
    expect_true(min(curve$animals) < result$animals && max(curve$animals) > result$animals)
  }
  points <- ggplot2::layer_data(plot(analyze_pdx(pdx_pilot)))
  expect_equal(10^points$y, pdx_pilot$time)
  expect_equal(round(points$x), as.integer(pdx_pilot$line))
  expect_identical(points$shape == 2, pdx_pilot$event == 0)
})

test_that("a report varies the assumptions in the form that they were given", {
  varied <- function(result) {
    moves <- sensitivity(open_result(result))
    paste(moves$label, moves$assumed, moves$low, collapse = " ")
  }
  expect_match(varied(power), "Hazard ratio 0.4 0.333.*between lines 0.1 0.08.*Follow-up 60 48")
  expect_no_match(varied(power), "Median on treatment")
  expect_match(varied(sizes[1:2, ]), "Median on treatment 60 50.*Variance within a line 1 0.8")
  expect_no_match(varied(sizes[1:2, ]), "Hazard ratio|between lines")
})
