# Conditional power, described for the shared layer.

study_conditional <- function() {
  new_study(
    "conditional", "a trial under way",
    parameters = list(
      design = design_parameter("a result of `design_sequential()`"),
      look = count_parameter("Interim analysis", "the interim look", upper = max_looks - 1),
      z = number_parameter(
        "Interim z", "interim statistic, positive for benefit", -100, 100
      ),
      effect = choice_parameter(
        "Effect from here on", "the effect from here on",
        c(trend = "the trend so far", design = "as designed"), default = "trend"
      )
    ),
    verbs = list(power = power_verb(
      heading = "Conditional power", fun = "conditional_power",
      view = power_view(
        text = conditional_text, table = conditional_table, plot = conditional_plot
      ),
      also_needed = names(conditional_outputs)
    )),
    form = conditional_form,
    words = conditional_words(),
    report = conditional_report(),
    power = conditional_columns
  )
}

conditional_columns <- function(rows) {
  if (anyNA(rows$design)) {
    refuse_value("design", "a result of `design_sequential()`", NULL)
  }
  refuse_futility_hr(rows$design, "design")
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
  rows$.colour <- plain_row_labels(result, setdiff(varying_inputs(result), "z"))
  along <- seq(min(rows$z, 0) - 0.5, max(rows$z, 3) + 0.5, length.out = 80)
  curves <- rows[rep(which(!duplicated(rows$.colour)), each = length(along)), ]
  curves$z <- along
  curves$power <- conditional_columns(curves)$power
  ggplot2::ggplot(curves, ggplot2::aes(.data$z, .data$power, colour = .data$.colour)) +
    ggplot2::geom_line() +
    ggplot2::geom_point(data = rows, size = 2) +
    power_axis(result, target) +
    ggplot2::labs(
      title = "Conditional power", x = axis_title(result$verb, "z"), y = "Conditional power",
      colour = NULL, caption = fixed_caption(result, "z")
    ) +
    plot_style(nlevels(rows$.colour), legend_columns(levels(rows$.colour)))
}
