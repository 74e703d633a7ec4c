#' Power and sample size for two arms with a survival endpoint
#'
#' Compares the time to an event, such as progression or death, between a control and a treatment
#' arm, for superiority or non-inferiority. `power_survival()` gives the power at a size,
#' `samplesize_survival()` the size and the events for a power, and `detectable_survival()` the
#' hazard ratio that a size detects. State the trial in the way that you know it:
#'
#' ```r
#' # A hazard ratio alone, or two medians: the answer is the number of events
#' samplesize_survival(power = 0.9, hr = 0.7)
#' samplesize_survival(power = 0.9, median_control = 12, median_treatment = 17)
#'
#' # Two survival rates at one month, with no calendar
#' samplesize_survival(
#'   power = 0.9, curve_control = survival_curve(survival = 0.2, at = 24),
#'   curve_treatment = survival_curve(survival = 0.4, at = 24)
#' )
#'
#' # Months of enrolment, and further months of follow-up
#' samplesize_survival(power = 0.9, median_control = 12, hr = 0.7, accrual = 24, follow_up = 12)
#'
#' # Patients a month, and the month of the analysis
#' samplesize_survival(power = 0.9, median_control = 12, hr = 0.7, enroll_rate = 25, duration = 36)
#'
#' # The same follow-up for each patient, with a flat share lost
#' samplesize_survival(
#'   power = 0.9, median_control = 12, hr = 0.7, max_follow_up = 18, dropout = 0.1
#' )
#'
#' # An analysis at a number of events, or at that number within a window of dates
#' power_survival(n = 500, median_control = 12, hr = 0.7, accrual = 24, events = 331)
#' power_survival(
#'   n = 500, median_control = 12, hr = 0.7, accrual = 24,
#'   events = event_rule(events = 350, max_month = 38)
#' )
#'
#' # Two medians, with an effect that starts late
#' power_survival(
#'   n = 600, median_control = 12, median_treatment = 16, delay = 3, accrual = 20, follow_up = 18
#' )
#' ```
#'
#' [followup_survival()] finds the follow-up, and [assurance_survival()] allows for doubt in the
#' effect. `vignette("two-arm")` works through examples.
#'
#' @section The arguments, by what they state:
#' | To state | Give one of | And, if they apply |
#' |---|---|---|
#' | Survival on control | `median_control`, `curve_control` | `strata` |
#' | The effect | `hr`, `median_treatment`, `curve_treatment` | `delay`, `better` |
#' | Enrolment | `accrual`, `enroll_rate` | `ramp_up`, `ratio` |
#' | The final analysis | `follow_up`, `duration`, `events` | `max_follow_up` |
#' | Losses | | `attr_rate`, `dropout` |
#' | The test | | `alpha`, `sides`, `margin`, `test`, `sequential` |
#' | The calculation | | `method`, `nsim`, `seed`, `scenarios` |
#'
#' `plot(x, type = "curves")` and `plot(x, type = "calendar")` show what a result assumes.
#'
#' @section With no calendar:
#' With no `accrual` or `enroll_rate`, all patients are taken to enter at once, and `duration` and
#' `look_time` are `NA`. Each is followed for `max_follow_up` months. If the curves are exponential
#' and stated `at` one common month, that month is `max_follow_up`. So it is for `curve_control`
#' with an `hr`. Medians have no such month, so they give events alone, and `n` is `NA`.
#'
#' @section The effect:
#' Two exponential curves imply a constant `hr`, which the result states. Otherwise
#' `median_treatment` is the median of an exponential curve, and `hr` is `NA`.
#'
#' With a `delay` d, the arms agree until d, and `median_treatment` or a one-point `curve_treatment`
#' is a point that treatment must pass through: the survival s at month m. The result states the
#' `hr` that does so, `(-log(s) - H(d)) / (H(m) - H(d))`, where H is the cumulative hazard on
#' control.
#'
#' `hr_average` is the value on which the Cox estimate centres at the final analysis. It is close to
#' the event-weighted geometric mean of the hazard ratio, but not the same.
#'
#' @section The model:
#' Patients enter independently, at a rate that climbs linearly from 0 over `ramp_up`
#' months, which are part of `accrual`, and then stays level. The ramp scales any
#' [enroll_steps()] too. `hr` multiplies the whole hazard, from `delay` months
#' after entry, so it raises a cure fraction `c` to `c^hr` where there is no delay.
#' Loss at `attr_rate` is exponential and independent. The share `dropout` count in `n` and take
#' their time to enrol, but give no follow-up. The analysis takes place `follow_up` months
#' after enrolment ends, or at the month `duration`. `max_follow_up` censors each patient so many
#' months after entry, and is also the `follow_up` if the call gives no other end.
#'
#' With `events`, it takes place at that count, and `duration` is the month by
#' which that many are expected. `power_survival()` and `detectable_survival()` then
#' need no `follow_up`. `samplesize_survival()` gives the size that expects the count
#' after `follow_up`, and stops if the count is too low for the power.
#'
#' With `sequential`, every look takes place at an event count: its `timing` times
#' `events`, or times the events expected after `follow_up`. A design from
#' [update_sequential()] brings its own counts, and so sets `events`.
#'
#' @section Tests:
#' | `test` | Statistic |
#' |---|---|
#' | `"logrank"` | The log-rank test. With a `margin`, that for non-inferiority (a Cox score). |
#' | `"fh(0,1)"` | Weights `S^a (1 - S)^b` for any `fh(a,b)`, with S the pooled curve just before. |
#' | `"modest(2)"` | Weights `min(1 / S, 2)`, for any cap. |
#' | `"maxcombo"` | The largest of `fh` (0,0), (0,1), (1,0) and (1,1), against their joint law. |
#' | `"rmst(24)"` | The difference in Kaplan-Meier area up to any month. |
#' | `"milestone(24)"` | The difference in Kaplan-Meier survival at any month. |
#' | `"unstratified"` | The log-rank test that ignores `strata`. All others heed them. |
#'
#' `"fh(0,1)"` and `"maxcombo"` can favour a treatment on which survival is never better:
#' see `vignette("delayed-effect")`. A `margin` and futility bounds need `"logrank"`, and
#' `"maxcombo"` takes no interim looks. With looks, the other tests spend the same alpha,
#' at bounds computed from their own information. The Kaplan-Meier tests need every look
#' to come after their month. They take their information from the null hypothesis, under
#' which the same event counts come at other dates.
#'
#' In small or unbalanced trials any of these tests can exceed its level, the Kaplan-Meier
#' tests most of all. A print says when, and what to do about it.
#'
#' @section Methods:
#' | `method` | How the power is computed |
#' |---|---|
#' | `"schoenfeld"` | From the log hazard ratio and the number of events. It agrees with rpact. |
#' | `"freedman"` | From the share of the events that falls in each arm. |
#' | `"lachin_foulkes"` | From the log hazard ratio and each arm's events under each hypothesis. |
#' | `"asymptotic"` | From the test's mean and variance, given the expected numbers at risk. |
#' | `"simulation"` | By the test itself on simulated trials, through every look. |
#'
#' The first three need a constant hazard ratio and the log-rank test, and the second and
#' third also exponential curves, uniform entry and no strata. Where the default does not
#' apply, `"asymptotic"` takes over, or `"simulation"` for `"maxcombo"` and
#' `"unstratified"`. Asking for an unfit method is an error. Every print
#' [verifies][verify_design()] a formula against the real test.
#'
#' The formulas share `n` between the arms exactly in the `ratio`. Their two-sided
#' power counts rejections in both directions. Their sizes and detectable effects
#' count only those in the direction of the effect, as is usual. Each arm, and the
#' event count, is rounded up once from its unrounded value. An arm is then divided by
#' `1 - dropout`, and rounded up again.
#'
#' A simulated trial has at most 1 million patients, or 200,000 with interim looks. If
#' dropout leaves it short of a look's event count, the look takes place once no one is
#' left to follow. The null hypothesis of [verify_design()] sets the hazard ratio to
#' `margin`, and keeps the dates or event counts of the looks. It stops for
#' futility only if that rule is binding.
#'
#' @param median_control The median time to the event on control, in months.
#' @param hr The hazard ratio of treatment to control, or [hr_steps()]. Below 1,
#'   treatment has fewer events.
#' @param accrual Months over which patients enter.
#' @param median_treatment The median on treatment, in place of `hr`.
#' @param curve_control,curve_treatment A [survival_curve()], in place of
#'   `median_control` and of `hr`.
#' @param delay Months after entry before `hr` applies.
#' @param enroll_rate Patients who enter a month, or [enroll_steps()], in place of
#'   `accrual`.
#' @param ramp_up Months over which the rate of entry climbs from 0.
#' @param strata The result of [risk_strata()], or `NULL`.
#' @param test The name of the test: see "Tests".
#' @param better `"longer"`, or `"shorter"` for the time to a good event such as response.
#'   An `hr` above 1 is then a benefit, and the ratio to rule out is `1 / margin`.
#' @param follow_up Further months after the last entry.
#' @param duration The month of the analysis, counted from the start of enrolment, in place of
#'   `follow_up`. Enrolment must end by then.
#' @param max_follow_up The months after entry at which each patient is censored, such as 60.
#' @param dropout The flat share of the patients who give no follow-up at all, such as 0.1.
#'   `attr_rate` applies to the rest.
#' @param margin For non-inferiority, the hazard ratio above 1 to rule out. 1 tests
#'   for superiority.
#' @param method How the power is computed: see "Methods".
#' @param events The event count at which the final analysis takes place, or an [event_rule()].
#'   `NULL` means an analysis on a date.
#' @param nsim Replicates for each simulated row, at most 1 billion.
#' @inheritParams power_binary
#' @inheritParams power_gep
#' @return A [result][results], with a row for each scenario. The arguments `events` and
#'   `duration` are in its columns `target_events` and `target_duration`. It adds these
#'   columns, which are `NA` where they do not apply:
#'
#' | Column | Meaning |
#' |---|---|
#' | `hypothesis` | `"superiority"` or `"non-inferiority"`. |
#' | `hr`, `median_control` | Also where exponential curves imply them. |
#' | `hr_average` | The value on which the Cox estimate centres. A constant `hr` gives itself. |
#' | `follow_up`, `max_follow_up` | Also where `duration`, or the curves' month, implies them. |
#' | `n_control`, `n_treatment` | The patients enrolled in each arm. |
#' | `events` | The events at the final analysis: given, needed, or else expected. |
#' | `n_exact`, `events_exact` | A formula's size and events before any rounding. |
#' | `accrual` | With `enroll_rate`, the months to enrol `n`, or a formula's `n_exact`. |
#' | `duration` | Months from the start of accrual to the final analysis. |
#' | `mean_events`, `mean_duration` | Their means at the end of the simulated trials. |
#' | `short_of_events` | The share of simulated trials that ended short of their count. |
#' | `expected_n`, `expected_events`, `expected_duration` | Means, allowing for early stops. |
#' | `look_n`, `look_events`, `look_time` | The expected size, events and month of each look. |
#' | `look_z`, `look_z_futility` | The bounds at each look. |
#' | `look_hr`, `look_hr_futility` | The observed hazard ratio at each bound of a log-rank test. |
#' | `look_efficacy`, `look_futility` | The chances of stopping at each look. |
#' | `look_opposite` | Those of a two-sided test stopping against the assumed effect. |
#'
#' Each `look_` column holds a vector for each row, as in `result$look_time[[1]]`.
#' @family two-arm trials
#' @examples
#' # A median of 12 months, to be raised to about 17
#' samplesize_survival(power = 0.9, median_control = 12, hr = 0.7, accrual = 24, follow_up = 12)
#'
#' # 54% alive at three years, to be raised to 66%, with 15 patients a month
#' samplesize_survival(
#'   curve_control = survival_curve(survival = 0.54, at = 36),
#'   curve_treatment = survival_curve(survival = 0.66, at = 36), enroll_rate = 15, follow_up = 24
#' )
#'
#' # An effect that starts after six months
#' power_survival(500, 12, 0.6, 18, 18, delay = 6, test = c("logrank", "modest(2)"))$power
#'
#' # Events alone
#' samplesize_survival(0.9, hr = 0.74)$events
#'
#' # When will 331 events have come, and does the log-rank test deliver?
#' power_survival(496, 12, 0.7, 24, events = 331, method = c("schoenfeld", "simulation"), seed = 1)
#'
#' # Non-inferiority, with 5% dropping out in a year
#' samplesize_survival(0.8, 12, 1, 24, 12, alpha = 0.025, sides = 1, margin = 1.3, attr_rate = 0.05)
#'
#' # What 120 patients can show
#' detectable_survival(120, median_control = 12, accrual = 24, follow_up = 12)
#'
#' # With two interim looks
#' design <- design_sequential(c(0.5, 0.75, 1), power = 0.9)
#' samplesize_survival(0.9, 12, 0.7, 24, 12, sequential = design)
#' @export
power_survival <- function(n, median_control, hr, accrual, follow_up, alpha = 0.05, ..., sides = 2,
                           ratio = 1, margin = 1, attr_rate = 0, method = "schoenfeld",
                           events = NULL, sequential = NULL, scenarios = NULL, nsim = 10000,
                           seed = NULL,
                           median_treatment = NULL, curve_control = NULL, curve_treatment = NULL,
                           delay = 0, enroll_rate = NULL, ramp_up = 0, strata = NULL,
                           test = "logrank", better = "longer", duration = NULL, dropout = 0,
                           max_follow_up = NULL) {
  answer(find_study("survival"), "power")
}

#' @rdname power_survival
#' @export
samplesize_survival <- function(power = 0.8, median_control, hr, accrual, follow_up, alpha = 0.05,
                                ..., sides = 2, ratio = 1, margin = 1, attr_rate = 0,
                                method = "schoenfeld", events = NULL, sequential = NULL,
                                scenarios = NULL, nsim = 10000, seed = NULL,
                                median_treatment = NULL, curve_control = NULL,
                                curve_treatment = NULL, delay = 0, enroll_rate = NULL, ramp_up = 0,
                                strata = NULL, test = "logrank", better = "longer", duration = NULL,
                                dropout = 0, max_follow_up = NULL) {
  answer(find_study("survival"), "samplesize")
}

#' @rdname power_survival
#' @export
detectable_survival <- function(n, power = 0.8, median_control, accrual, follow_up, alpha = 0.05,
                                ..., sides = 2, ratio = 1, margin = 1, attr_rate = 0,
                                method = "schoenfeld", events = NULL, sequential = NULL,
                                scenarios = NULL, nsim = 10000, seed = NULL, curve_control = NULL,
                                delay = 0, enroll_rate = NULL, ramp_up = 0, strata = NULL,
                                test = "logrank", better = "longer", duration = NULL, dropout = 0,
                                max_follow_up = NULL) {
  answer(find_study("survival"), "detectable")
}
