# The random designs of verify-sweep.R.

pick <- function(...) list(...)[[sample.int(...length(), 1)]]
between <- function(low, high) signif(exp(stats::runif(1, log(low), log(high))), 2)
looks <- function(alpha, sides) {
  call("design_sequential", pick(c(0.5, 1), c(0.3, 0.6, 1)), alpha, sides = sides)
}

# Each gives the arguments of a power calculation, led by its size and its effect.
# `either(ordinary, extreme)` chooses between two values.
draws <- list(
  gep = function(either, alpha) {
    list(
      n = either(between(400, 1200), between(40, 300)), sensitivity = between(0.5, 0.8),
      recur_rate = either(between(0.08, 0.3), between(0.03, 0.2)),
      specificity = either(between(0.6, 0.8), between(0.85, 0.97)), sides = pick(1, 2),
      test = pick("km", "km_loglog", "logrank", "cox"), label_by = pick("observed", "latent")
    )
  },
  marker = function(either, alpha) {
    c(
      list(
        n = either(between(200, 400), between(40, 150)), hr = either(2.2, between(3, 6)),
        recur_rate = either(0.3, between(0.08, 0.3)), horizon = 48, sides = pick(1, 2),
        prevalence = either(between(0.3, 0.5), between(0.05, 0.2))
      ),
      pick(
        list(test = "cox"), list(test = "logrank"), list(test = "lrt"), list(test = "cif"),
        list(hr_covariate = 1.5), list(subcohort = 0.4),
        list(death_rate = 0.2, test = pick("gray", "fine_gray"))
      )
    )
  },
  responder = function(either, alpha) {
    list(
      n = either(between(60, 100), between(12, 40)), hr = between(0.1, 0.25),
      responders = between(0.6, 0.9), median_control = 6, delay = pick(0.5, 1), enroll_rate = 16,
      duration = 36, ratio = either(1, pick(0.33, 3)), rerandomizations = ceiling(2 / alpha),
      test = pick("lrt", "logrank", "logrank", if (alpha > 0.02) "rerand" else "logrank")
    )
  },
  pdx = function(either, alpha) {
    c(
      list(
        animals = either(pick(3, 5), pick(1, 2, 3)), median_treatment = between(45, 90),
        lines = either(pick(8, 10), pick(2, 3, 4)), median_control = 24, sides = pick(1, 2)
      ),
      pick(
        list(test = "anova"), list(test = "anova_fixed"), list(outcome = "weibull"),
        list(outcome = "weibull", test = pick("frailty", "weibull_fixed"), follow_up = 90)
      )
    )
  },
  wilcox = function(either, alpha) {
    list(
      n = either(between(40, 200), between(10, 120)), median_1 = between(12, 30), median_2 = 6,
      prop = either(0.4, between(0.05, 0.2)), counts = pick(FALSE, FALSE, TRUE),
      random_groups = either(FALSE, pick(FALSE, TRUE))
    )
  },
  binary = function(either, alpha) {
    control <- either(between(0.2, 0.4), between(0.02, 0.2))
    sides <- pick(1, 2)
    c(
      list(
        n = either(between(150, 600), between(16, 100)),
        p_treatment = control + either(0.15, between(0.2, 0.6)), p_control = control,
        ratio = either(1, pick(0.25, 1, 4)), sides = sides
      ),
      pick(
        list(), list(method = pick("wald", "pooled")), list(method = pick("exact", "fisher")),
        list(margin = control / 2), list(method = "simulation"),
        list(sequential = looks(alpha, sides))
      )
    )
  },
  survival = function(either, alpha) {
    sides <- pick(1, 2)
    c(
      list(
        n = either(between(200, 400), between(24, 120)), hr = either(0.62, between(0.2, 0.5)),
        median_control = either(12, between(8, 60)), accrual = pick(0, 12), follow_up = 24,
        ratio = either(1, pick(0.25, 3, 5)), sides = sides
      ),
      pick(
        list(method = pick("schoenfeld", "freedman", "lachin_foulkes", "simulation")), list(),
        list(sequential = looks(alpha, sides)), list(margin = 1.2),
        list(delay = 2, method = "asymptotic", test = pick("logrank", "fh(0,1)")),
        list(method = "simulation", test = pick("maxcombo", "rmst(18)", "milestone(18)")),
        list(
          median_control = NULL, method = "asymptotic",
          curve_control = call(
            "survival_curve", median = 12, shape = pick(0.7, 1.5), cure = pick(0, 0.2)
          )
        ),
        # Early harm at an interim look, a test at a month that may never come, and a count that
        # the cured may leave out of reach.
        list(
          hr = call("hr_steps", hr = c(either(1.1, 1.8), 0.4), from = c(0, 4)), sides = 2,
          median_control = 15, sequential = looks(alpha, 2)
        ),
        list(
          method = "simulation", median_control = 12, accrual = 12, follow_up = either(12, 6),
          test = pick("rmst(17)", "milestone(17)")
        ),
        list(
          median_control = NULL, follow_up = either(12, 60), sequential = looks(alpha, sides),
          curve_control = call("survival_curve", median = 12, cure = 0.4)
        )
      )
    )
  },
  rate = function(either, alpha) {
    p0 <- either(between(0.1, 0.4), between(0.01, 0.6))
    c(
      list(n = either(between(30, 80), between(12, 30)), p1 = p0 + 0.25, p0 = p0),
      pick(
        list(), list(futility = quote(futility_rule(10))),
        list(threshold = 1 - alpha, prior = either(quote(beta_prior()), quote(beta_prior(3, 2))))
      )
    )
  },
  historical = function(either, alpha) {
    c(
      list(
        n = either(between(40, 120), between(8, 30)), hr = between(0.4, 0.6),
        median_control = either(12, between(6, 40)), accrual = 12, follow_up = 12
      ),
      pick(list(), list(n_historical = either(200, 30), adjust = either(TRUE, pick(TRUE, FALSE))))
    )
  },
  simon = function(either, alpha) {
    p0 <- either(between(0.1, 0.4), between(0.02, 0.6))
    list(p1 = p0 + either(0.2, 0.35), p0 = p0)
  }
)

# The verbs take turns. An extreme design may also have a small `alpha` or a small `nsim`.
draw_call <- function(type, turn, is_extreme, seed) {
  either <- function(ordinary, extreme) if (is_extreme) extreme else ordinary
  alpha <- either(pick(0.05, 0.05, 0.025), pick(0.05, 0.05, 0.01, 0.001))
  values <- draws[[type]](either, alpha)
  verbs <- paste0(c("power", "samplesize", "detectable"), "_", type)
  verbs <- setdiff(intersect(verbs, getNamespaceExports("trialpower")), "power_simon")
  verb <- verbs[(turn - 1) %% length(verbs) + 1]
  solved <- if (type != "simon") match(sub("_.*", "", verb), c("samplesize", "detectable"))
  values[names(values) %in% names(values)[stats::na.omit(solved)]] <- NULL
  values <- Filter(Negate(is.null), values[!duplicated(names(values), fromLast = TRUE)])
  runs <- if (!type %in% c("rate", "simon")) {
    list(nsim = if (type == "responder") 400 else either(2000, pick(100, 2000)), seed = seed)
  }
  as.call(c(as.name(verb), values, alpha = alpha, runs))
}
