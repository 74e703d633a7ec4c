# The true rates of the designs of verify-sweep.R, in plain R with no code of the package.
#
# Each reference takes a result's row as a list, with the arguments of any `curve` and `steps` of
# its call. It gives the chances of `benefit`, `harm`, an `undefined` test and a trial that is
# `short` of its events, as a matrix with the rows `null` and `assumed`. It gives NULL for a design
# that it does not cover.

helpers <- new.env()
for (name in c("gep", "simon", "single-arm")) {
  sys.source(sprintf("tests/testthat/helper-%s.R", name), helpers)
}

references <- list()

# `replicate(is_null)` gives the side of a rejection (1, -1, or 0 for none; NA if the test is
# undefined), and then whether the trial ended short if it can.
simulated <- function(replicate, nsim = 1500) {
  rates <- function(is_null) {
    ends <- vapply(seq_len(nsim), function(i) c(replicate(is_null), 0)[1:2], c(0, 0))
    side <- ends[1, ]
    c(mean(side %in% 1), mean(side %in% -1), mean(is.na(side)), mean(ends[2, ]))
  }
  exactly(rates(TRUE), rates(FALSE), nsim)
}

exactly <- function(null, assumed, nsim = Inf) {
  rates <- rbind(null = c(null, 0, 0, 0)[1:4], assumed = c(assumed, 0, 0, 0)[1:4])
  structure(`colnames<-`(rates, c("benefit", "harm", "undefined", "short")), nsim = nsim)
}

side_of <- function(z, sides, critical) {
  if (is.finite(z)) (z > critical) - (sides == 2 && z < -critical) else NA
}

side_at_level <- function(z, row, sides = row$sides) {
  side_of(z, sides, stats::qnorm(1 - row$alpha / sides))
}

# The tests of two groups, for times without ties. Each z is positive if group 1 has fewer events.

logrank_z <- function(time, event, group, weight = function(survival) 1) {
  order <- order(time)
  at_risk <- rev(seq_along(time))
  share <- (rev(cumsum(rev(group[order]))) / at_risk)[event[order]]
  before <- cumprod(c(1, 1 - 1 / at_risk[event[order]]))[seq_along(share)]
  w <- weight(before)
  sum(w * (share - group[order][event[order]])) / sqrt(sum(w^2 * share * (1 - share)))
}

# The Kaplan-Meier estimate at a month, or with `area` its integral, and Greenwood's variance.
km_summary <- function(time, event, month, area = FALSE) {
  order <- order(time)
  counted <- event[order] & time[order] <= month
  at_risk <- rev(seq_along(time))[counted]
  survival <- cumprod(1 - 1 / at_risk)
  last <- c(1, survival)[length(survival) + 1]
  if (length(time) == 0 || (max(time) < month && last > 0)) {
    return(c(NA, NA))
  }
  steps <- diff(c(0, time[order][counted], month)) * c(1, survival)
  weight <- if (area) rev(cumsum(rev(steps)))[-1] else last
  terms <- weight^2 / (at_risk * (at_risk - 1))
  c(if (area) sum(steps) else last, if (area) sum(terms[at_risk > 1]) else sum(terms))
}

km_z <- function(time, event, group, month, area = FALSE, loglog = FALSE) {
  of_group <- function(i) km_summary(time[group == i], event[group == i], month, area)
  arms <- vapply(0:1, of_group, c(0, 0))
  if (loglog) {
    arms <- rbind(-log(-log(arms[1, ])), arms[2, ] / (arms[1, ] * log(arms[1, ]))^2)
  }
  diff(arms[1, ]) / sqrt(sum(arms[2, ]))
}

# A fit that warns has a coefficient that runs off to infinity, which leaves only its likelihood.
cox_z <- function(time, event, group, by_likelihood = FALSE) {
  if (!any(event) || length(unique(group)) < 2) {
    return(NA)
  }
  is_finite <- TRUE
  fit <- withCallingHandlers(
    survival::coxph.fit(
      matrix(as.double(group)), cbind(time, event), NULL, NULL, NULL, survival::coxph.control(),
      NULL, "efron", NULL, resid = FALSE
    ),
    warning = function(warning) {
      is_finite <<- FALSE
      invokeRestart("muffleWarning")
    }
  )
  if (by_likelihood) {
    -sign(fit$coefficients) * sqrt(2 * diff(fit$loglik))
  } else if (is_finite) {
    -fit$coefficients / sqrt(fit$var[1])
  } else {
    NA
  }
}

risk_group_z <- function(test, time, event, high, horizon) {
  -switch(test,
    logrank = logrank_z(time, event, high), cox = cox_z(time, event, high),
    lrt = cox_z(time, event, high, by_likelihood = TRUE),
    km_z(time, event, high, horizon, loglog = test == "km_loglog")
  )
}

references$gep <- function(row) {
  simulated(function(is_null) {
    sensitivity <- if (is_null) 1 - row$specificity else row$sensitivity
    study <- helpers$reference_gep_study(
      row$n, row$recur_rate, sensitivity, row$specificity, label_by = row$label_by
    )
    z <- risk_group_z(row$test, study$FU, study$event == 1, study$GEP == "MR-High", 48)
    side_at_level(z, row)
  }, nsim = 800)
}

references$marker <- function(row) {
  if (row$test %in% c("logrank", "cox", "lrt") && is.na(row$hr_covariate) && row$subcohort == 1) {
    shares <- c(1 - row$prevalence, row$prevalence)
    hazards <- lapply(c(1, row$hr), function(hr) {
      risk <- function(low) sum(shares * (1 - exp(-low * c(1, hr)))) - row$recur_rate
      stats::uniroot(risk, c(0, 9), tol = 1e-9)$root * c(1, hr)
    })
    simulated(function(is_null) {
      high <- stats::runif(row$n) < row$prevalence
      time <- stats::rexp(row$n, hazards[[2 - is_null]][1 + high])
      side_at_level(risk_group_z(row$test, pmin(time, 1), time < 1, high), row)
    })
  }
}

references$responder <- function(row) {
  if (row$test == "logrank") {
    simulated(function(is_null) {
      arm <- stats::runif(row$n) < row$ratio / (1 + row$ratio)
      time <- stats::rexp(row$n, log(2) / row$median_control)
      gains <- !is_null & arm & time > row$delay & stats::runif(row$n) < row$responders[[1]]
      time[gains] <- row$delay + (time[gains] - row$delay) / row$hr[[1]]
      end <- row$duration - cumsum(stats::rexp(row$n, row$enroll_rate))
      side_at_level(logrank_z(pmin(time, end), time < end, arm), row, sides = 2)
    })
  }
}

references$pdx <- function(row) {
  if (row$test == "anova_fixed") {
    df <- 2 * row$lines * row$animals - row$lines - 1
    critical <- stats::qt(1 - row$alpha / row$sides, df)
    tails <- function(log_ratio) {
      shift <- log_ratio / sqrt(2 / (row$lines * row$animals))
      c(1 - stats::pt(critical, df, shift), (row$sides == 2) * stats::pt(-critical, df, shift))
    }
    exactly(tails(0), tails(log(row$median_treatment / row$median_control)))
  }
}

references$wilcox <- function(row) {
  simulated(nsim = 800, function(is_null) {
    first <- if (row$random_groups) stats::rbinom(1, row$n, row$prop) else round(row$n * row$prop)
    measure <- if (row$counts) round else identity
    draw <- function(n, median) measure(stats::rexp(n, log(2) / median))
    x <- draw(first, if (is_null) row$median_2 else row$median_1)
    y <- draw(row$n - first, row$median_2)
    if (first %in% c(0, row$n)) {
      return(NA)
    }
    is_exact <- !anyDuplicated(c(x, y)) && max(first, row$n - first) < 50
    test <- stats::wilcox.test(x, y, exact = is_exact)
    (test$p.value <= row$alpha) * sign(test$statistic - length(x) * length(y) / 2)
  })
}

# The z of each pair of counts. Without a response or a failure the score test's is 0.
rate_z <- function(control, treated, sizes, method) {
  rates <- cbind(control / sizes[1], treated / sizes[2])
  pooled <- (control + treated) / sum(sizes)
  variance <- pooled * (1 - pooled) * sum(1 / sizes)
  if (method == "wald") variance <- drop((rates * (1 - rates)) %*% (1 / sizes))
  ifelse(variance > 0, (rates[, 2] - rates[, 1]) / sqrt(variance), if (method == "score") 0 else NA)
}

fisher_p <- function(control, treated, sizes, sides) {
  total <- control + treated
  if (sides == 1) {
    return(stats::phyper(treated - 1, sizes[2], sizes[1], total, lower.tail = FALSE))
  }
  chances <- stats::dhyper(0:total, sizes[2], sizes[1], total)
  sum(chances[chances <= chances[treated + 1] * (1 + 1e-7)])
}

references$binary <- function(row) {
  sizes <- c(row$n_control, row$n_treatment)
  method <- if (row$method %in% c("exact", "simulation")) "score" else row$method
  if (row$margin > 0 || (method == "fisher" && row$n > 300)) {
    return(NULL)
  }
  if (!is.na(row$sequential)) {
    return(simulated(function(is_null) binary_looks(row, sizes, is_null)))
  }
  tables <- expand.grid(control = 0:sizes[1], treated = 0:sizes[2])
  z <- rate_z(tables$control, tables$treated, sizes, sub("fisher", "score", method))
  rejects <- if (method == "fisher") {
    p_value <- function(control, treated) fisher_p(control, treated, sizes, row$sides)
    mapply(p_value, tables$control, tables$treated) <= row$alpha * (1 + 1e-9)
  } else {
    (if (row$sides == 2) abs(z) else z) > stats::qnorm(1 - row$alpha / row$sides)
  }
  rates <- function(treated) {
    chance <- stats::dbinom(tables$control, sizes[1], row$p_control) *
      stats::dbinom(tables$treated, sizes[2], treated)
    is_harm <- row$sides == 2 & z < 0
    kinds <- cbind(rejects & !is_harm, rejects & is_harm, is.na(z))
    colSums(chance * kinds, na.rm = TRUE)
  }
  exactly(rates(row$p_control), rates(row$p_treatment))
}

# The bounds and the sizes of the looks are the design, and so are taken from the row.
binary_looks <- function(row, sizes, is_null) {
  timing <- if (length(row$look_z[[1]]) == 2) c(0.5, 1) else c(0.3, 0.6, 1)
  seen <- ceiling(timing %o% sizes - 1e-9)
  rates <- c(row$p_control, if (is_null) row$p_control else row$p_treatment)
  counts <- vapply(1:2, function(arm) {
    cumsum(stats::rbinom(length(timing), diff(c(0, seen[, arm])), rates[arm]))
  }, timing)
  for (look in seq_along(timing)) {
    z <- rate_z(counts[look, 1], counts[look, 2], seen[look, ], "score")
    side <- side_of(z, row$sides, row$look_z[[1]][look])
    if (side != 0) break
  }
  side
}

# The times of a survival trial, as a function of the arms and of whether the null is true.
survival_times <- function(row) {
  curve <- list(median = row$median_control, shape = 1, cure = 0)
  if (!is.na(row$curve_control)) {
    curve <- utils::modifyList(curve, row[["curve"]])
  }
  # The median is that of all patients, the cured included.
  scale <- curve$median / (-log((0.5 - curve$cure) / (1 - curve$cure)))^(1 / curve$shape)
  hazard_by <- function(time) {
    -log(curve$cure + (1 - curve$cure) * exp(-(time / scale)^curve$shape))
  }
  steps <- row$steps %||% list(hr = c(1, row$hr), from = c(0, row$delay))
  function(arm, is_null) {
    hr <- if (is_null) c(1, 1) else steps$hr
    total <- stats::rexp(length(arm))
    change <- hazard_by(steps$from[2])
    beyond <- total - hr[1] * change
    total <- ifelse(arm == 0, total, ifelse(beyond < 0, total / hr[1], change + beyond / hr[2]))
    scale * (-log(pmax(exp(-total) - curve$cure, 0) / (1 - curve$cure)))^(1 / curve$shape)
  }
}

survival_z <- function(test, time, event, arm) {
  month <- as.double(gsub("[^0-9]", "", test))
  switch(sub("[(].*", "", test),
    logrank = logrank_z(time, event, arm),
    fh = logrank_z(time, event, arm, function(survival) 1 - survival),
    rmst = km_z(time, event, arm, month, area = TRUE), milestone = km_z(time, event, arm, month)
  )
}

references$survival <- function(row) {
  if (row$test == "maxcombo" || row$margin > 1) {
    return(NULL)
  }
  draw_times <- survival_times(row)
  has_looks <- !is.na(row$sequential)
  counts <- if (has_looks) row$look_events[[1]] else row$target_events
  bounds <- if (has_looks) row$look_z[[1]] else stats::qnorm(1 - row$alpha / row$sides)
  arm <- rep(0:1, c(row$n_control, row$n_treatment))
  simulated(function(is_null) {
    time <- draw_times(arm, is_null)
    entry <- stats::runif(row$n, 0, row$accrual)
    dates <- sort(entry + time)
    for (look in seq_along(counts)) {
      date <- if (is.na(counts[look])) row$accrual + row$follow_up else dates[counts[look]]
      is_short <- !is.finite(date)
      # A count that never comes is given up once only the cured are left to follow.
      end <- (if (is_short) max(entry, dates[is.finite(dates)]) else date) - entry
      is_in <- end >= 0
      event <- time <= end * (1 + 1e-12)
      z <- survival_z(row$test, pmin(time, end)[is_in], event[is_in], arm[is_in])
      side <- side_of(z, row$sides, bounds[look])
      if (!side %in% c(0, NA)) break
    }
    c(side, is_short)
  })
}

references$historical <- function(row) {
  if (is.infinite(row$n_historical)) {
    simulated(nsim = 5000, function(is_null) {
      hazard <- log(2) / row$median_control
      time <- stats::rexp(row$n, hazard * if (is_null) 1 else row$hr)
      end <- row$follow_up + stats::runif(row$n, 0, row$accrual)
      expected <- hazard * sum(pmin(time, end))
      side_at_level((expected - sum(time < end)) / sqrt(expected), row, sides = 1)
    })
  }
}

references$simon <- function(row) {
  power <- function(p) helpers$reference_simon_power(row$r1, row$n1, row$r, row$n, p)
  exactly(power(row$p0), power(row$p1))
}

references$rate <- function(row) {
  if (is.na(row$threshold) && is.na(row$futility)) {
    r <- helpers$reference_rate_bounds(row$n, row$p0, row$alpha)
    power <- function(p) stats::pbinom(r, row$n, p, lower.tail = FALSE)
    exactly(power(row$p0), power(row$p1))
  }
}
