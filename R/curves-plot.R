# What a trial assumes: its survival curves, and its enrolment and events over the calendar.

# The first scenarios of a result that have a model, with the months that each lasts.
modelled_rows <- function(result) {
  rows <- result$rows
  # A default method varies only because another input does.
  chosen_for_user <- intersect("method", left_at_default(rows))
  rows$.facet <- plain_row_labels(result, setdiff(typed_inputs(result), chosen_for_user))
  rows <- rows[!is.na(rows$n), , drop = FALSE]
  if (nrow(rows) == 0) {
    refuse("A question of events alone has no curves and no calendar.", argument = "type")
  }
  utils::head(rows, 6)
}

arm_names <- function(wording) {
  c(named(wording, "control", "Control"), named(wording, "treatment", "Treatment"))
}

# Panels for the scenarios whose `lines` differ.
plot_model_lines <- function(lines) {
  shapes <- vapply(split(lines[c("time", "value")], lines$.facet, drop = TRUE), rlang::hash, "")
  lines <- lines[lines$.facet %in% names(shapes)[!duplicated(shapes)], ]
  ggplot2::ggplot(lines, ggplot2::aes(.data$time, .data$value, colour = .data$kind)) +
    ggplot2::geom_line(linewidth = 0.7) +
    (if (length(unique(shapes)) > 1) {
      ggplot2::facet_wrap(".facet", labeller = ggplot2::label_wrap_gen(35))
    }) +
    month_axis() +
    plot_style(nlevels(lines$kind))
}

# A line of `values` for each name, over each row's `times`.
model_lines <- function(rows, times, values) {
  kinds <- make.unique(names(values))
  data.frame(
    time = as.vector(times), value = unlist(values, use.names = FALSE),
    kind = factor(rep(kinds, each = length(times)), kinds),
    .facet = rep(rows$.facet, each = nrow(times))
  )
}

plot_assumed_curves <- function(result) {
  rows <- modelled_rows(result)
  longest <- pmin(rows$duration, numeric_column(rows, "max_follow_up"), na.rm = TRUE)
  times <- matrix(seq(0, max(longest), length.out = 150), 150, nrow(rows))
  values <- model_at(rows, times, rs_curves_values)[c("survival_control", "survival_treatment")]
  plot_model_lines(model_lines(rows, times, stats::setNames(values, arm_names(result$wording)))) +
    chance_axis() +
    ggplot2::labs(
      title = "Assumed survival", x = "Months from entry", y = "Free of the event",
      subtitle = if (any(is_given(rows, "strata"))) "Over all strata", colour = NULL
    )
}

plot_calendar <- function(result) {
  rows <- modelled_rows(result)
  rows <- rows[has_enrolment(rows), , drop = FALSE]
  if (nrow(rows) == 0) {
    refuse("`x` has no calendar to plot.", "Give `accrual` or `enroll_rate`.", "type")
  }
  times <- seq(0, 1, length.out = 150) %o% rows$duration
  shares <- model_at(rows, times, rs_curves_calendar)
  each <- function(x) rep(x, each = nrow(times))
  # A single arm has no `ratio`.
  treated <- each(if (is.null(rows[["ratio"]])) 1 + 0 * rows$n else rows$ratio / (1 + rows$ratio))
  counts <- list(
    `Patients enrolled` = each(rows$n) * shares$enrolled,
    Events = each(rows$n) * ((1 - treated) * shares$control + treated * shares$treatment)
  )
  plot_model_lines(model_lines(rows, times, counts)) +
    ggplot2::labs(
      title = "Expected enrolment and events", x = "Months from opening", y = "Expected number",
      colour = NULL
    )
}

model_plots <- function() {
  list(curves = plot_assumed_curves, calendar = plot_calendar)
}

# A report shows the curves that a reader cannot picture from a median and a hazard ratio.
curve_exhibits <- function(result) {
  rows <- result$rows
  if (any(!is.na(rows$n) & (is.na(rows$median_control) | is.na(constant_hr(rows))))) {
    endpoint <- named(result$wording, "endpoint", "survival")
    figure_block(plot_assumed_curves(result), paste0("The assumed curves of ", endpoint, "."), 1.9)
  }
}
