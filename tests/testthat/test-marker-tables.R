# The tables, plots and report of an analysis, against survival.

to_horizon <- function(cohort = survival::gbsg) {
  cohort$status[cohort$rfstime > 60 * 30.4375] <- 0
  cbind(cohort, time = pmin(cohort$rfstime / 30.4375, 60))
}

reference_fit <- function(terms, cohort = to_horizon()) {
  survival::coxph(stats::reformulate(terms, "survival::Surv(time, status)"), cohort, eps = 1e-11)
}

test_that("the ratios equal coxph(), alone and together, and the checks cox.zph()", {
  terms <- c("I(pgr < 20)", "log(nodes)", "factor(grade)", "hormon")
  analysis <- cohort_analysis(
    survival::gbsg, stats::reformulate(terms[-4], "Surv(rfstime, status)"), arm = "hormon"
  )
  fit <- reference_fit(terms)
  limits <- function(fit) summary(fit)$conf.int[, -2, drop = FALSE]
  expected <- cbind(
    limits(fit), summary(fit)$coefficients[, 5],
    do.call(rbind, lapply(terms, function(term) limits(reference_fit(term)))),
    survival::cox.zph(fit, transform = "km", terms = FALSE, global = FALSE)$table[, "p"]
  )
  expect_within(as.matrix(analysis$ratios[-1]), expected, 1e-6)
  expect_identical(
    tidy(analysis, "ratios")$term[c(1, 4, 5)], c(terms[1], "factor(grade) = 3", "hormon")
  )
  expect_match(printed_text(analysis), "Unadjusted Adjusted .* 2.16 \\(1.71 to 2.73\\)")
})

test_that("a case-cohort sample has the ratios of cch(), and no check", {
  study <- simulate_marker(800, 0.15, 2, 0.3, 48, hr_covariate = 1.5, subcohort = 0.25, seed = 1)
  ratios <- analyze_marker(study, 48)$ratios
  study <- up_to_horizon(study, 48)
  fit <- reference_cox(study, marker_design(study)[, 2:1])
  expect_within(
    log(unlist(ratios[2, c("hr", "conf_high")])), fit$beta + c(0, stats::qnorm(0.975)) * fit$se,
    1e-6
  )
  expect_identical(ratios$p_ph, c(NA_real_, NA_real_))
})

test_that("several cutoffs, or an ordered factor, make groups with a test for trend", {
  cohort <- transform(
    survival::gbsg, class = cut(-pgr, c(-Inf, -100, -20, Inf), ordered_result = TRUE)
  )
  cut <- cohort_analysis(
    cohort, Surv(rfstime, status) ~ I(-pgr) + log(nodes), cutoff = c(-20, -100), continuous = FALSE
  )
  ordered <- cohort_analysis(cohort, Surv(rfstime, status) ~ class + log(nodes))
  expect_identical(ordered$ratios[-1], cut$ratios[-1])
  expect_identical(ordered$groups$group, levels(cohort$class))
  curves <- summary(
    survival::survfit(survival::Surv(time, status) ~ class, to_horizon(cohort)), times = 60
  )
  expect_within(
    as.matrix(cut$groups[c("n", "events", "risk", "std_error")]),
    cbind(curves$n, curves$n.event, 1 - curves$surv, curves$std.err), 1e-8
  )
  expect_within(
    c(cut$ratios$hr[1:2], marker_z(cut)[["cox"]]), c(1.579641, 2.625476, 6.380645), 1e-6
  )
  expect_within(marker_estimate(cut, "npv")[1], curves$surv[1], 1e-8)
  expect_true(power_marker(100, pilot = cut, nsim = 1, seed = 1)$continuous)
  expect_identical(nlevels(plot(cut)$data$group), 3L)
})

test_that("patients with no result have a row of their own", {
  cohort <- transform(survival::gbsg, pgr = replace(pgr, pid %% 7 == 0, NA))
  groups <- quietly(gbsg_pilot(cohort))$groups
  missing <- to_horizon(cohort[is.na(cohort$pgr), ])
  curve <- summary(survival::survfit(survival::Surv(time, status) ~ 1, missing), times = 60)
  expect_identical(groups$group[3], "No result")
  expect_within(
    c(groups$n[3], groups$risk[3], sum(groups$n)), c(nrow(missing), 1 - curve$surv, 686), 1e-8
  )
})

test_that("the plots show the estimates", {
  analysis <- locked_pilot(risk_threshold = 0.4)
  roc <- plot(analysis, type = "roc")$data
  heights <- (roc$true_positive[-1] + utils::head(roc$true_positive, -1)) / 2
  expect_within(sum(diff(roc$false_positive) * heights), marker_estimate(analysis, "auc")[1], 1e-12)

  cohort <- to_horizon(locked_cohort())
  risk <- function(members) {
    curve <- survival::survfit(survival::Surv(time, status) ~ 1, cohort[members, ])
    1 - summary(curve, times = 60)$surv
  }
  benefit <- function(treated) mean(treated) * (risk(treated) - 0.4) / 0.6
  decision <- plot(analysis, type = "decision")$data
  expect_within(
    decision$net_benefit[decision$threshold == 0.4],
    c(benefit(cohort$full >= 0.4), benefit(cohort$clinical >= 0.4), benefit(cohort$full > 0), 0),
    1e-8
  )
  lowest <- cohort$full <= stats::quantile(cohort$full, 0.2)
  fifths <- plot(analysis, type = "calibration")$data
  expect_within(
    c(fifths$predicted[1], fifths$risk[1]), c(mean(cohort$full[lowest]), risk(lowest)), 1e-8
  )
  expect_refusal(plot(gbsg_pilot(), type = "decision"), "needs predicted risks")
})

test_that("the report has the tables and the plots", {
  skip_if_not_installed("htmltools")
  skip_if_not_installed("base64enc")
  file <- withr::local_tempfile(fileext = ".html")
  write_report(locked_pilot(marker = "full", cutoff = 0.4), file)
  html <- paste(readLines(file, encoding = "UTF-8"), collapse = " ")
  expect_identical(lengths(gregexpr("<img", html, fixed = TRUE)), 4L)
  for (text in c("slope", "1.142", "McLernon DJ")) {
    expect_match(html, text, fixed = TRUE)
  }
})

test_that("risks and groups that make no sense are refused", {
  refuses <- function(pattern, ..., formula = Surv(rfstime, status) ~ pgr) {
    expect_refusal(cohort_analysis(locked_cohort(), formula, ...), pattern)
  }
  refuses("`age` has a risk that is not between 0 and 1", risk = "age")
  refuses("one or two", risk = c("full", "clinical", "age"))
  refuses("`risk` is not", risk_threshold = 0.1)
  refuses("needs groups", continuous = FALSE)
  refuses("at most 9", cutoff = 1:10)
  refuses("not a score", continuous = TRUE, formula = Surv(rfstime, status) ~ hormon)
})
