# The protocol text and the print of every study type. Read each change to a snapshot as a review
# committee would, before you accept it.

# Verified beforehand, since a document's own 100,000 replicates would take seconds for each.
verified <- function(x) {
  has_test <- any(verification_routes(open_result(x)) != "none")
  if (has_test) verify_design(x, nsim = if (x$study[1] == "custom") 2000 else 10000) else x
}

cases <- text_cases()
results <- lapply(cases, function(case) quietly(verified(eval(case$call))))
texts <- Map(function(case, result) {
  text <- quietly(do.call(protocol_text, c(list(result), case$names)))
  gsub(paste("trialpower", result$version[1]), "trialpower <version>", text, fixed = TRUE)
}, cases, results)
paragraphs <- lapply(texts, function(text) strsplit(text[1], "\n\n", fixed = TRUE)[[1]])

for (name in names(cases)) {
  test_that(name, {
    expect_snapshot_output(print(texts[[name]]))
    expect_snapshot_output(quietly(print(results[[name]])))
  })
}

test_that("every study type has a snapshot", {
  types <- vapply(results, function(result) result$study[1], "")
  expect_setequal(types, c(names(study_types()), "custom"))
})

test_that("a text is two or three paragraphs of prose, with no code and no long figures", {
  for (name in names(texts)) {
    text <- texts[[name]][1]
    expect_true(length(paragraphs[[name]]) %in% 2:3, label = name)
    expect_no_match(text, "`|[a-z]_[a-z]| = |[(][)]|\\b(NA|NaN|NULL|Inf)\\b|  |,[.,]|[.][.]")
    expect_no_match(text, "[0-9][.][0-9]+ (patients|events|recurrences|mice) (are|on|with)")
    # A calibrated threshold keeps its digits, since a rounded one would be another rule.
    text <- gsub("threshold of [0-9.]+", "", text)
    decimals <- unlist(regmatches(text, gregexpr("[0-9]+[.][0-9]+", text)))
    long <- decimals[nchar(sub("^0+", "", sub(".", "", decimals, fixed = TRUE))) > 3]
    typed <- deparse1(cases[[name]]$call)
    expect_identical(Filter(function(x) !grepl(x, typed, fixed = TRUE), long), character())
  }
})

test_that("the design and the size of a phase III trial read as in a protocol", {
  expect_identical(paragraphs$survival_looks[1:2], c(
    paste(
      "Patients will be randomised 1:1 to ABC-123 or docetaxel. Overall survival will be compared",
      "by the log-rank test, one-sided at the 2.5% level (Mantel, 1966)."
    ),
    paste(
      "We assume exponential survival with a median of 12 months on docetaxel, and a hazard ratio",
      "of 0.70 (a median of 17.1 months on ABC-123). A power of 90% requires 337 events",
      "(Schoenfeld, 1981). With 526 patients enrolled over 24 months, and 5% lost each year, these",
      "are expected by month 36."
    )
  ))
  plan <- rpact::getDesignGroupSequential(
    informationRates = c(0.5, 0.75, 1), alpha = 0.025, typeOfDesign = "asOF"
  )
  p <- signif(plan$stageLevels, 2)
  stated <- sprintf("below %s at the first, %s at the second or %s at the final", p[1], p[2], p[3])
  expect_match(paragraphs$survival_looks[3], stated, fixed = TRUE)
})

test_that("a design that falls short says so in the sentence of its claim", {
  claim <- function(name) answer_text(open_result(results[[name]]))
  weak <- results$survival_weak
  actual <- sprintf("%.1f%%", 100 * (weak$power_actual - weak$power_opposite))
  expect_match(claim("survival_weak"), paste0("only ", actual, ", not the 90%"))
  expect_no_match(texts$survival_weak, "requires")
  level <- sprintf("%.1f%%", 100 * results$gep_liberal$type1)
  expect_match(claim("gep_liberal"), paste("but at a true type I error of", level))
  expect_match(paragraphs$gep_liberal[1], paste("true type I error is", level))
  crossing <- results$survival_crossing
  sides <- 100 * c(crossing$power_actual - crossing$power_opposite, crossing$power_opposite)
  expect_match(
    claim("survival_crossing"),
    sprintf("%.1f%% of showing benefit, but of %.1f%% of showing harm", sides[1], sides[2])
  )
})

test_that("a calibration is stated in the terms of the design's own rule", {
  rule <- quietly(calibrate_alpha(power_rate(30, 0.2, 0.4, threshold = 0.9)))
  threshold <- paste0(100 * rule$threshold, "%")
  expect_match(protocol_text(rule), paste("above", threshold, ".* threshold of", threshold, "was"))
  margin <- quietly(calibrate_alpha(power_binary(100, 0.8, 0.8, margin = 0.2)))
  level <- paste0("nominal level of ", 50 * margin$alpha, "%")
  expect_match(quietly(protocol_text(margin)), paste(level, ".* one-sided", level, "was"))
})

test_that("no month is promised for events that often never come", {
  expect_gt(results$survival_short$short_of_events, 0.05)
  expect_no_match(texts$survival_short, "by month")
  expect_match(texts$survival_short, "never reached")
})

test_that("an effect is translated only into the terms in which the control curve was stated", {
  expect_match(texts$survival_rate, sprintf("%.1f%% at 60 months on treatment", 100 * 0.7^0.6))
  expect_no_match(texts$survival_rate, "median")
  weibull <- structured_arguments("median 10; shape 2; cure 0")
  median <- stats::qweibull(1 - 0.5^(1 / 0.6), 2, 10 / sqrt(log(2)))
  expect_identical(treated_point_text(weibull, 0.6), sprintf("a median of %.1f months", median))
})

test_that("the looks of a weighted test are shares of its events", {
  told <- plain_values(results$survival_weighted$sequential, design_parameter(""))
  for (text in c(texts$survival_weighted, printed_text(results$survival_weighted), told)) {
    expect_match(text, "of the events")
    expect_no_match(text, "information")
  }
})

test_that("a typed figure keeps its digits, and a derived one has three", {
  expect_identical(
    format_stated(c(116.6, 0.123456, 9 / 13, 123456789, 0.1 + 0.2, Inf)),
    c("116.6", "0.123456", "0.692", "123,456,789", "0.3", "Inf")
  )
  expect_identical(
    format_percent(c(0.057, 1 / 3, 1 - 0.025, 1 - 1e-12, 1)),
    c("5.7%", "33.3%", "97.5%", "99.9999999999%", "100%")
  )
  expect_identical(plain_values(c(1736, 17.36), shared_parameter("n"), 3), c("1736", "17.4"))
  expect_identical(format_ratio(c(0.7, 0.725, 2, 2 / 3)), c("0.70", "0.725", "2", "0.667"))
  expect_identical(format_p_value(c(0.01996, 0.001525, 2e-9)), c("0.020", "0.0015", "2e-09"))
  expect_identical(format_whole_chance(c(0.999, 0.001, 0)), c("over 99%", "under 1%", "0%"))
  expect_identical(format_ordinal(c(2, 11, 12, 21)), c("second", "11th", "12th", "21st"))
})

test_that("a name keeps its own capitals at the start of a sentence", {
  names <- c("overall survival", "pCR rate", "time to CNS relapse")
  expect_identical(
    vapply(names, opening, "", USE.NAMES = FALSE),
    c("Overall survival", "pCR rate", "Time to CNS relapse")
  )
})
