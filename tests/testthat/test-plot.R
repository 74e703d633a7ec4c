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

test_that("ggplot2 is loaded by the first plot, not with the package", {
  expect_false(callr::r(function() {
    print(trialpower::power_gep(nsim = 10))
    isNamespaceLoaded("ggplot2")
  }))
})
