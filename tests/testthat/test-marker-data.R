# Data as people have them give the answer of clean data, or a message that names the cause.

clean <- data.frame(as.list(
  simulate_marker(200, 0.3, 2, 0.4, 48, hr_covariate = 1.5, death_rate = 0.2, seed = 1)
))
clean$status <- clean$event + 2 * clean$death
clean$stage <- rep(c("II", "I", "III", "I"), 50)
bank <- data.frame(as.list(
  simulate_marker(300, 0.2, 2, 0.4, 48, hr_covariate = 1.5, subcohort = 0.3, seed = 1)
))
z_of <- function(data, ...) marker_z(analyze_marker(data, 48, ...))

test_that("deaths may have their own column, or be codes of the event", {
  expected <- z_of(clean, death = "death")
  coded <- function(codes, ...) {
    z_of(replace(clean, "status", list(codes[clean$status + 1])), event = "status", ...)
  }
  expect_equal(coded(0:2, death_value = 2), expected)
  expect_equal(coded(1:3, death_value = 3), expected)
  expect_equal(coded(c(0, 2, 1), death_value = 1, event_value = 2), expected)
  expect_equal(coded(c("Alive", "Relapse", "Dead"), death_value = "dead"), expected)
  expect_equal(z_of(clean, Surv(time, status) ~ marker, death_value = 2), expected)
  two_causes <- transform(clean, status = status + (status == 2) * seq_len(200) %% 2)
  expect_equal(z_of(two_causes, event = "status", death_value = 2:3), expected)
  # A death after a recurrence competes with nothing.
  expect_equal(z_of(transform(clean, death = status > 0), death = "death"), expected)

  expect_refusal(coded(0:2), "neither an event nor its absence")
  expect_refusal(coded(0:2, death_value = 9), "`death_value` must be a value")
  expect_refusal(coded(0:2, death_value = 0:2), "Every row")
  expect_refusal(coded(0:2, death_value = 2, death = "death"), "both given")
})

test_that("a category takes a column for each level but one", {
  skip_if_not_installed("survival")
  fit <- survival::coxph(survival::Surv(time, event) ~ marker + stage + covariate, clean)
  expected <- c(fit$coefficients[[1]], sqrt(fit$var[1]))
  stages <- list(
    clean$stage, factor(clean$stage, c("IV", "III", "II", "I")), factor(nchar(clean$stage)),
    replace(clean$stage, 1:2, c(" ii", "i "))
  )
  for (stage in stages) {
    data <- transform(clean, covariate = format(covariate, digits = 15))
    data$stage <- stage
    analysis <- analyze_marker(data, 48, covariates = c("stage", "covariate"))
    expect_within(marker_estimate(analysis, "log_hr"), expected, 1e-6)
  }
  expect_match(printed_text(analysis), "adjust for `stage` and `covariate`")
})

test_that("the categories are shown, and two that look alike draw a warning", {
  typed <- transform(clean, stage = replace(stage, 1, "II."))
  expect_warning(
    analysis <- analyze_marker(typed, 48, covariates = "stage"), "different categories",
    class = "trialpower_warning"
  )
  expect_match(printed_text(analysis), '"II" (49)', fixed = TRUE)
})

test_that("the covariates may take 27 columns", {
  sites <- function(count) cbind(clean, site = paste("site", rep_len(seq_len(count), 200)))
  expect_length(analyze_marker(sites(28), 48, covariates = "site")$data, 3 + 27)
  expect_refusal(z_of(sites(29), covariates = "site"), "more than 27 columns")
  expect_refusal(z_of(sites(200), covariates = "site"), "more than 27 columns")
})

test_that("a formula takes its first term as the marker, and names every covariate", {
  expect_equal(
    z_of(clean, Surv(time, status == 1) ~ I(marker > 0) + covariate + stage),
    z_of(clean, covariates = c("covariate", "stage"))
  )
  expect_refusal(
    z_of(clean, Surv(time, event) ~ marker + stage, covariates = "covariate"), "in one place"
  )
  simulated <- simulate_marker(200, 0.3, 2, 0.4, 48, hr_covariate = 1.5, seed = 1)
  expect_equal(z_of(simulated, Surv(time, event) ~ marker), z_of(simulated, covariates = NULL))
})

test_that("a covariate is not mistaken for a column of the design", {
  analysis <- analyze_marker(transform(clean, subcohort = covariate), 48, covariates = "subcohort")
  expect_named(analysis$data, c("time", "event", "marker", "subcohort.1"))
})

test_that("a cutoff makes groups of a score, and the models keep the score", {
  split <- z_of(clean, marker = "covariate", cutoff = clean$covariate[1])
  groups <- z_of(transform(clean, marker = covariate > covariate[1]))
  expect_equal(split[c("logrank", "gray", "cif")], groups[c("logrank", "gray", "cif")])
  expect_equal(split[c("cox", "lrt", "fine_gray")], z_of(clean, marker = "covariate"))
})

test_that("an ambiguous marker or arm is refused", {
  lettered <- transform(clean, marker = c("B", "A")[marker + 1])
  expect_refusal(z_of(lettered), "high = ")
  expect_equal(z_of(lettered, high = "A"), z_of(clean))
  expect_refusal(z_of(lettered, cutoff = 1), "needs a numeric marker")
  expect_refusal(z_of(clean, marker = "covariate", high = 1), "is a score")
  expect_refusal(z_of(clean, marker = "stage"), "must have two groups")
  expect_refusal(z_of(clean, treatment = "A"), "`arm` is not")
})

test_that("a missing marker drops its row, unless it is outside a case-cohort sample", {
  gappy <- transform(clean, marker = replace(marker, 1:3, NA))
  expect_message(z <- z_of(gappy), "Dropped 3 rows")
  expect_equal(z, z_of(clean[-(1:3), ]))

  sampled <- function(data) {
    analyze_marker(data, 48, covariates = "covariate", subcohort = "subcohort")
  }
  expect_no_message(expected <- sampled(bank))
  expect_match(printed_text(expected), "300 patients have")
  # What is known of the patients outside the sample plays no part.
  unknown <- transform(bank, covariate = ifelse(is.na(marker), NA, covariate))
  expect_equal(sampled(unknown)$estimates, expected$estimates)
  known <- transform(bank, marker = ifelse(is.na(marker), 1, marker))
  expect_equal(sampled(known)$estimates, expected$estimates)
})

test_that("the cases that have a result stand for one that has none", {
  case <- which(bank$event == 1 & bank$subcohort == 0)[1]
  lost <- transform(bank, marker = replace(marker, case, NA))
  analysis <- analyze_marker(lost, 48, subcohort = "subcohort")
  sample <- up_to_horizon(lost, 48)
  sample$weight[sample$event == 1] <- sum(sample$event) / (sum(sample$event) - 1)
  sample <- sample[!is.na(sample$marker) & sample$weight > 0, ]
  expected <- reference_risk(sample, sample$marker == 1, 48)$risk
  expect_within(marker_estimate(analysis, "ppv")[1], expected, 1e-8)
  expect_match(printed_text(analysis), "no result for 1 case")
})

test_that("the subcohort must be flagged plainly, in the whole cohort", {
  flagged <- function(codes) {
    z_of(transform(bank, subcohort = codes[subcohort + 1]), subcohort = "subcohort")
  }
  expect_equal(flagged(c("No", "yes")), flagged(0:1))
  expect_refusal(flagged(1:2), "does not say whether")
  expect_refusal(flagged(c(NA, 1)), "in every row")
  expect_warning(
    z_of(bank[!is.na(bank$marker), ], subcohort = "subcohort"), "the assayed patients alone",
    class = "trialpower_warning"
  )
})

test_that("a spreadsheet's CSV gives the answer of the data frame", {
  path <- withr::local_tempfile(fileext = ".csv")
  sheet <- data.frame(
    Days = bank$time * 30.4375, Relapse = c("no", "yes")[bank$event + 1],
    Assay = c("negative", "positive")[bank$marker + 1], Risk = bank$covariate,
    Drawn = bank$subcohort == 1
  )
  utils::write.csv2(sheet, path, row.names = FALSE, na = "N/A")
  expect_equal(
    z_of(path, "days", "relapse", "assay", covariates = "risk", subcohort = "drawn",
         time_unit = "days"),
    z_of(bank, covariates = "covariate", subcohort = "subcohort")
  )
})
