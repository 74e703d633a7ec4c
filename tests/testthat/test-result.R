# Results as data frames, and what is made from them.

grid <- power_gep(n = c(400, 650), test = c("km", "logrank"), nsim = 2000, seed = 1)

test_that("the default print has the assumptions, the test and the whole table in 80 columns", {
  result <- power_gep(attr_rate = 0.15, seed = 1)
  text <- printed_text(result)
  expect_lte(max(nchar(printed(result))), 80)
  expect_match(text, "n 650\\* .*attr_rate 0.15 chance")
  expect_match(text, "Kaplan-Meier difference at 48 months, one-sided at alpha 0.05")
  figures <- sprintf("%.3f", unlist(result[c("power", "power_low")]))
  expect_match(text, paste("power", figures[1], "95% Monte Carlo interval", figures[2], "to"))
  for (column in grep("mean_", names(result), value = TRUE)) expect_match(text, column)
  expect_match(text, "10,000 replicates, seed 1. None failed.")
})

test_that("a wide or long grid still fits, and says what it left out", {
  wide <- power_gep(
    c(600, 650), c(0.05, 0.06), c(0.5, 0.6), c(0.7, 0.8), c(0.1, 0.2), c(0.025, 0.05),
    assay_failure = c(0, 0.1), nsim = 10, seed = 1
  )
  expect_lte(max(nchar(printed(wide))), 80)
  expect_match(printed_text(wide), "78 more rows")
  expect_false(any(grepl("more rows", printed(wide, max_rows = Inf))))
})

test_that("subsetting, binding, dplyr and a CSV file lose nothing", {
  text <- protocol_text(grid)
  expect_identical(protocol_text(rbind(grid[1, ], grid[2:4, ])), text)
  expect_identical(unclass(protocol_text(dplyr::filter(grid, n > 400))), text[c(2, 4)])
  expect_identical(printed(dplyr::bind_rows(grid[1:2, ], grid[3:4, ])), printed(grid))

  file <- withr::local_tempfile()
  utils::write.csv(grid, file, row.names = FALSE)
  read_back <- utils::read.csv(file, stringsAsFactors = TRUE)
  expect_identical(protocol_text(read_back), text)
  expect_identical(type1_error(read_back)$type1, type1_error(grid)$type1)
})

test_that("a result that lost a needed column is a plain data frame", {
  for (cut in list(grid[c("n", "power")], grid[names(grid) != "alpha"], grid[0, ])) {
    expect_identical(printed(cut), printed(as.data.frame(cut)))
  }
  expect_refusal(protocol_text(grid[names(grid) != "alpha"]), "lacks `alpha`")
  expect_refusal(type1_error(datasets::cars), "not a whole result")
  expect_identical(class(tidy(grid)), "data.frame")
})

test_that("a row's call makes that row again", {
  results <- list(
    power_gep(recur_rate = 1 / 17, nsim = 100), samplesize_gep(0.9, nsim = 100),
    detectable_gep(nsim = 100), assurance_gep(650, 12, 10, 157, 43, nsim = 100)
  )
  for (result in results) {
    again <- eval(parse(text = reproducing_lines(list(open_result(result)))))
    expect_identical(again[names(again) != "defaults"], result[names(result) != "defaults"])
  }
})

test_that("the true type I errors are those of the separate simulation", {
  result <- type1_error(grid[grid$n == 650, ], nsim = 1e5)
  expect_share(result$type1, c(0.0283, 0.0577), 1e5, 4e6)
  expect_true(all(result$type1_low < result$type1 & result$type1 < result$type1_high))
  expect_identical(result$power, grid$power[grid$n == 650])

  size <- samplesize_gep(nsim = 1000, seed = 2)
  null <- power_gep(size$n, sensitivity = 1 - 0.785, nsim = 1000, seed = 2)
  expect_identical(type1_error(size)$type1, null$power)
})

test_that("the protocol text states every assumption, the test and the provenance", {
  result <- type1_error(power_gep(
    700, 0.061, 0.52, 0.77, 0.12, 0.04, test = "cox", sides = 2, horizon = 36,
    label_by = "latent", shape = 1.3, assay_failure = 0.08, nsim = 3000, seed = 123456
  ))
  text <- protocol_text(result)
  facts <- c(
    "recurrence-free survival over 36 months", "700 patients", "6.1%", "52%", "77%", "12%",
    "the 4% level", "Cox", "two-sided", "observed or not", "shape 1.3", "8%", "3000 simulated",
    "seed 123456", as.character(utils::packageVersion("trialpower")),
    sprintf("gives %.1f%% power", 100 * result$power),
    sprintf("error was %.1f%%", 100 * result$type1)
  )
  for (fact in facts) expect_match(text, fact, fixed = TRUE)

  size <- samplesize_gep(0.9, nsim = 1000, seed = 1)
  expect_match(protocol_text(size), sprintf("total of %d patients.* gives 90%% power", size$n))
  expect_identical(format_chance(c(0.9999, 0.0001, 1)), c("over 99.9%", "under 0.1%", "100.0%"))
})

test_that("tidy() gives either table of an analysis", {
  analysis <- analyze_gep(simulate_gep(seed = 1))
  expect_identical(tidy(analysis), analysis$estimates)
  expect_identical(tidy(analysis, "tests"), analysis$tests)
  expect_refusal(tidy(analysis, "test"), "`component`")
  expect_lte(max(nchar(printed(analysis))), 80)
})
