# What users stored with saveRDS() still opens whole. Never change these fixtures to pass.

files <- list.files(test_path("fixtures", "stored"), full.names = TRUE)
stored <- stats::setNames(lapply(files, readRDS), sub("[.]rds$", "", basename(files)))

test_that("there is a stored value of every kind", {
  expect_identical(setdiff(names(making_calls()), names(stored)), character())
})

test_that("a stored result prints, plots and gives its protocol text", {
  for (result in Filter(function(x) inherits(x, "trialpower_result"), stored)) {
    expect_match(printed(result)[1], "^(Power|Sample|Detect|Assur|Operating|Group|Conditional)")
    expect_drawable(result)
    expect_match(protocol_text(result), paste("trialpower, version", result$version[1]))
  }
  with(stored, {
    expect_match(protocol_text(power_gep), sprintf("power is %.1f%%", 100 * power_gep$power))
    expect_match(protocol_text(samplesize_binary), "requires 164 patients")
    expect_match(protocol_text(samplesize_simon), "Treat 13 patients, and stop if 3 or fewer")
  })
})

test_that("a stored analysis or study prints and plots", {
  for (name in grep("^(analyze|simulate)_", names(stored), value = TRUE)) {
    expect_drawable(stored[[name]])
  }
  for (analysis in stored[startsWith(names(stored), "analyze_")]) {
    expect_match(printed_text(analysis), tidy(analysis)$term[1])
  }
  from_pilot <- power_pdx(5, 3, tau2 = 0.1, pilot = stored$analyze_pdx, nsim = 10)
  expect_identical(from_pilot$median_control, stored$analyze_pdx$estimates$estimate[2])
})

test_that("a call of a released version gives every column that it gave then", {
  calls <- making_calls()
  for (name in intersect(names(stored), names(calls))) {
    now <- quietly(eval(calls[[name]]))
    expect_identical(setdiff(names(stored[[name]]), names(now)), character())
    expect_identical(setdiff(class(stored[[name]]), class(now)), character())
  }
})
