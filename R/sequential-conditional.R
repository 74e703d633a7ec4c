#' Conditional power at an interim look
#'
#' The chance that a trial goes on to show a benefit, given its z at an interim
#' look.
#'
#' `power` is the chance that z is above the last efficacy bound c at the final
#' analysis. At the information fraction t it is
#' \deqn{\Phi\left(\frac{z \sqrt{t} + \theta (1 - t) - c}{\sqrt{1 - t}}\right),}{
#' pnorm((z sqrt(t) + theta (1 - t) - c) / sqrt(1 - t)),}
#' where the drift \eqn{\theta} is \eqn{z / \sqrt{t}} under the current trend.
#' This is the figure that `futility_power` of [design_sequential()] sets a
#' threshold for.
#'
#' `power_any_look` also counts the trials that would cross an efficacy bound at
#' a later interim look. The two are equal at the last interim look. Both ignore
#' later futility bounds, which do not bind.
#'
#' @param design A result of [design_sequential()].
#' @param look The number of the interim look.
#' @param z The statistic at that look, positive in favour of treatment, as in
#'   [analyze_survival()].
#' @param effect The effect for the rest of the trial: the `"trend"` seen so far,
#'   or the one that the `"design"` has its power for.
#' @inheritParams power_gep
#' @return A [result][results] with a row for each combination of the arguments.
#'   It has the conditional `power`, `power_any_look`, the look's `timing`, the
#'   `drift`, and the `decision` that the look's own bounds give: `"continue"`,
#'   `"efficacy"`, `"futility"` or `"harm"`.
#' @family two-arm trials
#' @examples
#' design <- design_sequential(c(0.5, 0.75, 1), power = 0.9, futility_power = c(0.2, 0.3))
#' conditional_power(design, look = 1, z = 1.2, effect = c("trend", "design"))
#' plot(conditional_power(design, look = 1:2, z = seq(0, 3, 0.1)))
#' @export
conditional_power <- function(design, look, z, ..., effect = "trend") {
  study <- study_conditional()
  rows <- scenario_grid(study)
  new_result(study, "power", rows, study$power(rows))
}

study_conditional <- function() {
  new_study(
    name = "conditional",
    title = "a trial under way",
    parameters = list(
      design = design_parameter("a result of `design_sequential()`"),
      look = count_parameter("the interim look", max = max_looks - 1),
      z = number_parameter("interim statistic, positive for benefit", -100, 100, c(TRUE, TRUE)),
      effect = choice_parameter("the effect from here on", c("trend", "design"))
    ),
    power = conditional_columns,
    size = "z",
    outputs = conditional_outputs,
    main_assumptions = "z",
    design_text = function(row) {
      paste0(
        "At look ", row$look, " of a group sequential trial, z is ", format_number(row$z),
        ", where a positive z favours treatment."
      )
    },
    assumption_text = function(row) {
      effects <- c(trend = "the trend so far", design = "the effect that it was designed for")
      paste("that the rest of the trial follows", effects[[row$effect]])
    },
    test_text = function(row) {
      plan <- design_arguments(row$design)
      paste0("z test, ", level_text(plan, "treatment doing better"), ", ", plan_text(plan))
    },
    needed = function(result) c("power", names(conditional_outputs)),
    function_name = function(verb) "conditional_power",
    heading = function(verb) "Conditional power",
    finding_lines = function(result, varying) {
      result$rows$design <- design_names(result$rows$design)
      default_finding_lines(result, varying)
    },
    finding_text = function(result) {
      paste0(
        "The conditional power is ", format_chance(result$rows$power), " at the final analysis, ",
        "and ", format_chance(result$rows$power_any_look), " over all remaining looks."
      )
    },
    plot = conditional_plot
  )
}

conditional_outputs <- c(
  power_any_look = "the same, counting later interim looks too",
  timing = "information fraction of the look",
  drift = "mean of a final z under that effect",
  decision = "what the look's own bounds say"
)

conditional_columns <- function(rows) {
  if (anyNA(rows$design)) {
    refuse_value("design", "a result of `design_sequential()`", NULL)
  }
  list2DF(by_design(rows, texts = rows$design, function(rows, design) {
    last <- nrow(design)
    if (any(rows$look >= last)) {
      allowed <- paste0("an interim look, of which the design has ", last - 1)
      refuse_value("look", allowed, rows$look[rows$look >= last])
    }
    at <- design[rows$look, ]
    drift <- ifelse(rows$effect == "trend", rows$z / sqrt(at$timing), at$drift)
    left <- 1 - at$timing
    any_look <- in_batches(
      list(look = rows$look, z = rows$z, drift = drift),
      function(batch) rs_sequential_conditional_power(design, batch)
    )
    decision <- rep("continue", nrow(rows))
    decision[which(rows$z < at$z_futility)] <- "futility"
    decision[at$sides == 2 & rows$z < -at$z] <- "harm"
    decision[rows$z > at$z] <- "efficacy"
    list(
      power = stats::pnorm((rows$z * sqrt(at$timing) + drift * left - design$z[last]) / sqrt(left)),
      power_any_look = unlist(any_look), timing = at$timing, drift = drift, decision = decision,
      alpha = at$alpha, sides = at$sides
    )
  }))
}

# Each row, marked on its curve against z.
conditional_plot <- function(result, target) {
  rows <- result$rows
  result$rows$design <- design_names(rows$design)
  rows$.colour <- row_labels(result$rows, setdiff(varying_inputs(result), "z"))
  along <- seq(min(rows$z, 0) - 0.5, max(rows$z, 3) + 0.5, length.out = 80)
  curves <- rows[rep(which(!duplicated(rows$.colour)), each = length(along)), ]
  curves$z <- along
  curves$power <- conditional_columns(curves)$power
  ggplot2::ggplot(curves, ggplot2::aes(.data$z, .data$power, colour = .data$.colour)) +
    ggplot2::geom_line() +
    ggplot2::geom_point(data = rows, size = 2) +
    power_axis(result, target) +
    ggplot2::labs(title = "Conditional power", x = axis_title(result$study, "z"), colour = NULL) +
    plot_style(nlevels(rows$.colour), legend_columns = 2)
}
