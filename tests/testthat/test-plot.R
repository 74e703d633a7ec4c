# What the plots draw.

drawn <- function(plot, geom) {
  layer <- which(vapply(plot$layers, function(layer) inherits(layer$geom, geom), NA))[1]
  ggplot2::layer_data(plot, layer)
}

test_that("a grid shows power, its band and the target against the size", {
  assays <- data.frame(sensitivity = c(0.545, 0.495), specificity = c(0.785, 0.735))
  result <- power_gep(
    c(400, 600), attr_rate = c(0, 0.1, 0.2), scenarios = assays, nsim = 500, seed = 1
  )
  plot <- plot(result, target = 0.9)
  points <- drawn(plot, "GeomPoint")
  expect_identical(points[c("x", "y")], data.frame(x = result$n, y = result$power))
  expect_setequal(drawn(plot, "GeomRibbon")$ymin, result$power_low)
  expect_identical(unique(drawn(plot, "GeomHline")$yintercept), 0.9)
  # Sensitivity and specificity go together, so they make two facets and not four.
  expect_identical(c(length(unique(points$colour)), nlevels(points$PANEL)), c(3L, 2L))
  expect_identical(drawn(ggplot2::autoplot(result), "GeomPoint"), points)
})

test_that("a text input, or a repeated row, goes on a discrete axis", {
  result <- power_gep(test = c("km", "logrank"), nsim = 500, seed = 1)
  expect_identical(drawn(plot(result), "GeomLinerange")$ymax, result$power_high)
  expect_identical(drawn(plot(result[c(1, 1), ]), "GeomPoint")$y, result$power[c(1, 1)])
})

test_that("a size or an effect is marked on a curve that crosses its target", {
  results <- list(
    n = samplesize_gep(0.9, seed = 1), sensitivity = detectable_gep(650, 0.9, seed = 1)
  )
  for (name in names(results)) {
    plot <- plot(results[[name]])
    mark <- drawn(plot, "GeomPoint")
    expect_identical(mark$x, results[[name]][[name]])
    curve <- drawn(plot, "GeomLine")
    expect_share(stats::approx(curve$x, curve$y, mark$x)$y, 0.9, 1e4)
  }
  many <- samplesize_gep(recur_rate = 4:10 / 100, nsim = 400, seed = 1)
  expect_identical(drawn(plot(many), "GeomPoint")$y, many$n)
})

test_that("a study shows the Kaplan-Meier curves of survfit()", {
  study <- simulate_gep(seed = 1)
  steps <- drawn(plot(study), "GeomStep")
  fit <- survival::survfit(survival::Surv(FU, event) ~ GEP, study)
  expect_equal(steps$y[steps$x > 0], fit$surv)
  expect_identical(drawn(ggplot2::autoplot(analyze_gep(study)), "GeomStep"), steps)
  expect_refusal(plot(study[1:2]), "`GEP`")
})

test_that("a Kaplan-Meier plot has survfit()'s band and numbers at risk, and the user's labels", {
  trial <- subset(survival::colon, etype == 2 & rx != "Lev")
  plot <- plot(
    analyze_survival(trial, Surv(time, status) ~ rx, treatment = "Lev+5FU", time_unit = "days")
  )
  outcome <- survival::Surv(trial$time / 30.4375, trial$status)
  fit <- survival::survfit(outcome ~ trial$rx, conf.type = "log-log")
  expect_equal(sort(unique(drawn(plot, "GeomRibbon")$ymin)), sort(unique(summary(fit)$lower)))
  counts <- ggplot2::layer_data(plot, length(plot$layers))
  expect_equal(counts$label, summary(fit, times = unique(counts$x), extend = TRUE)$n.risk)
  ratio <- summary(survival::coxph(outcome ~ I(trial$rx != "Obs")))$conf.int[c(1, 3, 4)]
  expect_match(plot$labels$subtitle, paste(sprintf("%.2f", ratio), collapse = ".*"))
  expect_match(levels(plot$data$group), "^(Obs|Lev[+]5FU) ")
})

test_that("a power curve states its fixed assumptions, and a named list names its legend", {
  designs <- list(fixed = NULL, `two looks` = design_sequential(c(0.5, 1)))
  plot <- plot(samplesize_binary(0.8, 0.2, 0.4, sequential = designs))
  expect_identical(levels(plot$data$.colour), names(designs))
  expect_match(plot$labels$caption, "Rate on control: 20%; Rate on treatment: 40%")
})

test_that("ggplot2 is loaded by the first plot, not with the package", {
  expect_false(callr::r(function() {
    print(trialpower::power_gep(nsim = 10))
    isNamespaceLoaded("ggplot2")
  }))
})

test_that("a cumulative incidence plot has numbers at risk, crr()'s ratio and the user's labels", {
  study <- simulate_marker(300, 0.3, 2, 0.4, 48, death_rate = 0.2, attr_rate = 0.1, seed = 1)
  labels <- c("negative", "positive")
  patients <- data.frame(study[c("time", "event", "death")], marker = labels[study$marker + 1])
  plot <- plot(analyze_marker(patients, horizon = 48, death = "death"))
  counts <- ggplot2::layer_data(plot, length(plot$layers))
  fit <- survival::survfit(survival::Surv(time, event | death) ~ marker, patients)
  expect_equal(counts$label, summary(fit, times = unique(counts$x), extend = TRUE)$n.risk)
  expect_identical(sub(" .*", "", levels(plot$data$.colour)), labels)
  skip_if_not_installed("cmprsk")
  fine_gray <- cmprsk::crr(study$time, study$event + 2 * study$death, study$marker)
  ratio <- sprintf("%.2f", summary(fine_gray)$conf.int[c(1, 3, 4)])
  expect_match(plot$labels$subtitle, paste(c("^Subdistribution", ratio), collapse = ".*"))
})

test_that("a trial against a stated curve shows its ratio of observed to expected events", {
  trial <- simulate_historical(30, 12, 0.6, 24, 12, seed = 1)
  ratio <- sum(trial$event) / sum(trial$time * log(2) / 12)
  subtitle <- plot(analyze_historical(trial, median_control = 12))$labels$subtitle
  expect_match(subtitle, sprintf("^Hazard ratio %.2f [(]95%% confidence interval", ratio))
})

test_that("the plot of a decision table has every number of patients, at its own place", {
  tiles <- drawn(plot(design_boin(target = 0.3, n = 20)), "GeomTile")
  expect_setequal(tiles$x, 1:20)
})

test_that("a power curve leaves out the sizes at which its design is impossible", {
  power <- power_survival(200, 12, 0.5, 12, events = 120, test = "rmst(22)")
  curve <- drawn(plot(power), "GeomLine")
  expect_true(min(curve$x) > 60 && max(curve$x) > 120)
})
