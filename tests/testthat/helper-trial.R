# Trials with several hypotheses: eight reference designs, and a plain-R analysis.

# Each is a function of the replicates.
reference_trials <- list(
  gastric = function(nsim) {
    design <- design_trial(
      list(
        pfs = trial_hypothesis("pfs", 0.005, tested_at = 1, pass_to = "os"),
        os = trial_hypothesis("os", 0.02, pass_to = "pfs")
      ),
      list(trial_look("pfs", min_follow_up = 3), trial_look("os", gap = 6))
    )
    samplesize_trial(
      0.9, design, pfs = trial_endpoint(8, 0.69, attr_rate = 0.05),
      os = trial_endpoint(20, 0.74, attr_rate = 0.02), n = 700,
      enroll_rate = enroll_steps(c(5, 20), c(0, 3)), nsim = nsim, seed = 1
    )
  },
  lung = function(nsim) {
    design <- design_trial(
      list(
        pfs_pos = trial_hypothesis(
          "pfs", 0.005, population = "pos", tested_at = 1, pass_to = "os_pos"
        ),
        pfs_all = trial_hypothesis("pfs", tested_at = 1, pass_to = "pfs_pos"),
        os_pos = trial_hypothesis("os", 0.02, population = "pos", pass_to = "os_all"),
        os_all = trial_hypothesis("os", pass_to = c("pfs_pos", "pfs_all"))
      ),
      list(trial_look("pfs_pos", min_follow_up = 6), trial_look("os_pos", gap = 6))
    )
    samplesize_trial(
      0.9, design,
      pfs = trial_endpoint(c(pos = 4, all = 5), c(pos = 0.65, all = 0.67), attr_rate = 0.05),
      os = trial_endpoint(c(pos = 8, all = 10), c(pos = 0.69, all = 0.72), attr_rate = 0.02),
      prevalence = c(pos = 0.7), n = 600, enroll_rate = enroll_steps(c(5, 20, 30), c(0, 2, 5)),
      nsim = nsim, seed = 1
    )
  },
  renal = function(nsim) {
    design <- design_trial(
      list(
        dfs = trial_hypothesis("pfs", 0.025, tested_at = 1, pass_to = "os"),
        os = trial_hypothesis("os", tested_at = 2)
      ),
      list(trial_look("dfs", 250), trial_look("os", 430)), ratio = 3
    )
    endpoint <- function(survival, hr) {
      trial_endpoint(curve_control = survival_curve(survival = survival, at = 60), hr = hr)
    }
    power_trial(
      830, design, pfs = endpoint(0.6, 0.7), os = endpoint(0.8, 0.75), accrual = 24, nsim = nsim,
      seed = 1
    )
  },
  six = function(nsim) {
    power_trial(
      756, six_hypotheses(), os = trial_endpoint(12, c(pos = 0.65, all = 0.75), attr_rate = 0.012),
      pfs = trial_endpoint(5, c(pos = 0.65, all = 0.74), attr_rate = 0.213),
      response = trial_endpoint(p_control = 0.15, p_treatment = c(pos = 0.35, all = 0.3), lag = 6),
      prevalence = c(pos = 0.5), enroll_rate = enroll_steps(12.6 * 1:4, c(0, 2, 4, 6)),
      nsim = nsim, seed = 1
    )
  },
  doses = function(nsim) {
    design <- design_trial(
      list(
        high = trial_hypothesis("os", 0.0125, arm = "high", pass_to = "low"),
        low = trial_hypothesis("os", 0.0125, arm = "low", pass_to = "high")
      ),
      list(trial_look("high", timing = 0.7), trial_look("high", 420))
    )
    power_trial(
      900, design,
      os = trial_endpoint(15, median_treatment = c(high = 20, low = 18.5), attr_rate = 0.07),
      enroll_rate = enroll_steps(c(30, 50), c(0, 10)), nsim = nsim, seed = 1
    )
  },
  gate = function(nsim) {
    design <- design_trial(
      list(
        pfs = trial_hypothesis("pfs", 0.015, tested_at = 2:3, planned = 425),
        os = trial_hypothesis("os", 0.01, tested_at = 3)
      ),
      list(
        trial_look(month = 18, z_futility = c(response = 1.2816)), trial_look("pfs", timing = 0.65),
        trial_look("os", 340, max_month = 48)
      ),
      ratio = 2
    )
    power_trial(
      600, design, pfs = trial_endpoint(8, 0.7, attr_rate = 0.05),
      os = trial_endpoint(18, 0.78, attr_rate = 0.05),
      response = trial_endpoint(p_control = 0.25, p_treatment = 0.4, lag = 6), kendall = 0.5,
      enroll_rate = enroll_steps(c(5, 15, 25), c(0, 3, 6)), nsim = nsim, seed = 1
    )
  },
  nested = function(nsim) {
    design <- design_trial(
      list(
        os_all = trial_hypothesis("os", 0.025, pass_to = "os_mid"),
        os_mid = trial_hypothesis("os", population = "mid", pass_to = "os_top"),
        os_top = trial_hypothesis("os", population = "top")
      ),
      list(trial_look("os_all", timing = 0.7), trial_look("os_all"))
    )
    os <- trial_endpoint(c(top = 10.5, mid = 8.5, all = 7.8), c(top = 0.78, mid = 0.8, all = 0.82))
    samplesize_trial(
      c(os_all = 0.8), design, os = os, prevalence = c(top = 0.25, mid = 0.65), accrual = 18,
      duration = 30, nsim = nsim, seed = 1
    )
  },
  delayed = function(nsim) {
    design <- design_trial(
      list(
        pfs = trial_hypothesis("pfs", 0.01, tested_at = 1:2, pass_to = "os"),
        os = trial_hypothesis("os", 0.015, pass_to = "pfs", spending = "hsd", gamma = -4)
      ),
      list(trial_look("os", 200), trial_look("os", 290), trial_look("os", 360))
    )
    endpoint <- function(median, cure, hr, from) {
      curve <- survival_curve(median, cure = cure)
      trial_endpoint(curve_control = curve, hr = hr_steps(c(1, hr), c(0, from)))
    }
    power_trial(
      600, design, pfs = endpoint(6, 0.1, 0.6, 3), os = endpoint(14, 0.2, 0.65, 4), accrual = 20,
      ramp_up = 6, nsim = nsim, seed = 1
    )
  }
)

# The example of the package gMCPLite.
six_hypotheses <- function() {
  pos <- function(...) trial_hypothesis(..., population = "pos")
  design_trial(
    list(
      os_pos = pos("os", 0.01, pass_to = "os_all"),
      os_all = trial_hypothesis("os", 0.01, pass_to = c("pfs_pos", "pfs_all")),
      pfs_pos = pos("pfs", 0.004, tested_at = 1:2, pass_to = "pfs_all"),
      pfs_all = trial_hypothesis("pfs", tested_at = 1:2, pass_to = c("orr_pos", "orr_all")),
      orr_pos = pos("response", 0.0005, tested_at = 1, pass_to = "orr_all"),
      orr_all = trial_hypothesis("response", 0.0005, tested_at = 1, pass_to = c("os_pos", "os_all"))
    ),
    lapply(c(6, 14, 24), function(months) trial_look(min_follow_up = months)), look_back = TRUE
  )
}

# PFS and OS, each passing to the other. `...` go to the hypothesis of OS.
dual_design <- function(looks = list(trial_look("pfs", 120), trial_look("os", 140)), ...) {
  design_trial(
    list(
      pfs = trial_hypothesis("pfs", 0.005, tested_at = 1, pass_to = "os"),
      os = trial_hypothesis("os", 0.02, pass_to = "pfs", ...)
    ),
    looks
  )
}

# A small trial by `verb`. `...` replace its arguments.
small_trial <- function(..., verb = power_trial) {
  arguments <- list(
    n = 200, design = dual_design(), pfs = trial_endpoint(6, 0.55), os = trial_endpoint(14, 0.62),
    accrual = 18, nsim = 200, seed = 1
  )
  arguments[...names()] <- list(...)
  do.call(verb, Filter(Negate(is.null), arguments[names(arguments) %in% names(formals(verb))]))
}

# The z of a comparison in some `patients`, by survdiff() or by its formula. `layer` is a column.
reference_trial_z <- function(patients, endpoint) {
  patients$treated <- patients$arm != "control"
  if (endpoint == "response") {
    known <- patients[!is.na(patients$response), ]
    parts <- vapply(split(known, known$layer), function(own) {
      weight <- sum(own$treated) * sum(!own$treated) / nrow(own)
      rate <- mean(own$response)
      weight * c(diff(tapply(own$response, own$treated, mean)), rate * (1 - rate))
    }, numeric(2))
    return(sum(parts[1, ]) / sqrt(sum(parts[2, ])))
  }
  patients$outcome <- survival::Surv(patients[[endpoint]], patients[[paste0(endpoint, "_event")]])
  strata <- survival::strata # nolint: object_usage_linter.
  fit <- survival::survdiff(outcome ~ treated + strata(layer), patients)
  sum(matrix(fit$exp - fit$obs, 2)[2, ]) / sqrt(fit$var[2, 2])
}
