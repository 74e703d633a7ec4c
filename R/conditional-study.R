# Conditional power, described for the shared layer.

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
    test_text = function(row) plan_test_text(design_arguments(row$design)),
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
        "and ", format_chance(result$rows$power_any_look), " over all remaining looks.",
        if (result$rows$decision != "continue") {
          paste0(" At this look z has crossed the bound for ", result$rows$decision, ".")
        }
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
