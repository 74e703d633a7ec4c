# The tables of a marker's analysis: every hazard ratio, and the risk of each group.

ratio_table <- function(terms, ratios, conf_level) {
  limits <- function(log_hr, std_error) {
    logs <- estimate_table(terms, log_hr, std_error, conf_level)
    exp(logs[c("estimate", "conf_low", "conf_high")])
  }
  adjusted <- limits(ratios$log_hr, ratios$std_error)
  alone <- limits(ratios$log_hr_alone, ratios$std_error_alone)
  data.frame(
    term = terms, hr = adjusted[[1]], adjusted[-1],
    p_value = z_p_value(ratios$log_hr / ratios$std_error, 2),
    hr_unadjusted = alone[[1]], low_unadjusted = alone[[2]], high_unadjusted = alone[[3]],
    p_ph = z_p_value(ratios$z_proportional, 2)
  )
}

# The sizes and the risks by the `horizon` of the groups between the `cutoffs` of a marker.
risk_groups <- function(patients, marker, cutoffs, horizon, conf_level) {
  columns <- intersect(c("time", "event", "death", "subcohort"), names(patients))
  patients <- as.list(patients)[columns]
  settings <- list(horizon = horizon, conf_level = conf_level, cutoffs = as.double(cutoffs))
  list2DF(from_rust(rs_marker_groups(c(patients, list(marker = marker)), settings)))
}

# `unassayed` are the patients who have an outcome but no result, or NULL.
group_table <- function(labels, groups, unassayed, horizon, conf_level) {
  if (is.null(groups)) {
    return(NULL)
  }
  table <- data.frame(group = labels, groups)
  if (length(unassayed$time) > 0) {
    risks <- risk_groups(unassayed, 0 * unassayed$time, NULL, horizon, conf_level)
    table <- rbind(table, data.frame(group = "No result", risks))
  }
  table[names(table) != "note"]
}

# An estimate with its interval, each as `text()` gives it.
interval_cells <- function(estimate, low, high, text) {
  shown <- function(x) replace(text(replace(x, is.na(x), 1)), is.na(x), no_value)
  paste0(
    shown(estimate), ifelse(is.na(low), "", paste0(" (", shown(low), " to ", shown(high), ")"))
  )
}

p_value_cells <- function(p) {
  replace(
    ifelse(p < 0.001, "<0.001", format_p_value(pmax(p, 0.001, na.rm = TRUE))), is.na(p), no_value
  )
}

# The text columns of `$ratios`. A model of one variable has no other ratio.
ratio_columns <- function(ratios, has_others) {
  cells <- function(...) interval_cells(..., text = figure_cells)
  filled_columns(c(
    list(Variable = ratios$term),
    if (has_others) {
      list(Unadjusted = cells(ratios$hr_unadjusted, ratios$low_unadjusted, ratios$high_unadjusted))
    },
    stats::setNames(
      list(cells(ratios$hr, ratios$conf_low, ratios$conf_high)),
      if (has_others) "Adjusted" else "Hazard ratio"
    ),
    list(p = p_value_cells(ratios$p_value), `p (PH)` = p_value_cells(ratios$p_ph))
  ))
}

group_columns <- function(groups) {
  filled_columns(list(
    Group = groups$group, Patients = format_number(groups$n), Events = format_number(groups$events),
    Risk = interval_cells(groups$risk, groups$conf_low, groups$conf_high, format_chance)
  ))
}

# Both tables, as sections of a print.
marker_table_lines <- function(ratios, groups, has_others, horizon, conf_level) {
  plain <- function(columns) {
    table_lines(lapply(columns, sub, pattern = no_value, replacement = "-"))
  }
  intervals <- paste0(" (", format_percent(conf_level), " intervals)")
  c(
    section(paste0("Hazard ratios", intervals), c(
      plain(ratio_columns(ratios, has_others)),
      wrap_text(paste0(
        "Each p is two-sided.",
        if (!all(is.na(ratios$p_ph))) " A small p (PH) shows that a ratio changes with time."
      ))
    )),
    if (!is.null(groups)) {
      by <- if (is.finite(horizon)) paste0(", with their risk by the horizon", intervals)
      section(paste0("Groups", by), plain(group_columns(groups)))
    }
  )
}
