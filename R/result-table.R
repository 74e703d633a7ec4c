# The findings of a result as a document's table: text columns, named by their headings.

default_table <- function(result) {
  rows <- result$rows
  solved <- result$solved
  answer <- if (!is.null(solved)) {
    parameter <- result$study$parameters[[solved]]
    text <- function(x) if (is.null(parameter)) format_number(x) else plain_values(x, parameter, 3)
    stats::setNames(list(with_interval(rows, solved, text)), column_label(result, solved))
  }
  chance <- result$verb$chance
  reached <- if (is.null(solved)) with_interval(rows, chance) else format_chance(rows[[chance]])
  c(
    answer, stats::setNames(list(reached), capitalise(result$verb$chance_word)),
    filled_columns(c(
      list(`Of which, the opposite conclusion` = notable_cells(rows, "power_opposite")),
      result$study$words$tabled(rows, result$wording)
    ))
  )
}

# The column `name`, with its Monte Carlo interval where it has one.
with_interval <- function(rows, name, text = format_chance) {
  shown <- function(x) replace(text(replace(x, is.na(x), 0)), is.na(x), no_value)
  low <- rows[[paste0(name, "_low")]] %||% rep(NA, nrow(rows))
  high <- rows[[paste0(name, "_high")]] %||% low
  interval <- paste0(" (", shown(low), " to ", shown(high), ")")
  paste0(shown(rows[[name]]), ifelse((low < high) %in% TRUE, interval, ""))
}

# A column of patients or events for a table. One that a result lacks is empty.
rounded_cells <- function(x) {
  replace(format_number(round(as.double(x))), is.na(x), no_value)
}

# Expected numbers of patients, of which a few are not none.
expected_cells <- function(x) {
  replace(rounded_cells(x), which(x > 0 & x <= 0.5), "<1")
}

# Computed figures to three significant digits, with any trailing zeros, so that a column lines up.
figure_cells <- function(x) {
  x <- signif(as.double(x), 3)
  is_plain <- is.finite(x) & x != 0
  decimals <- ifelse(is_plain, pmax(2 - floor(log10(abs(x))), 0), 0)
  text <- ifelse(abs(x) < 1e-4 | abs(x) >= 1e4, format_number(x), format_fixed(x, decimals))
  replace(text, is.na(x), no_value)
}

expected_event_column <- function(rows, event = "event") {
  stats::setNames(list(rounded_cells(rows$mean_events)), paste0("Expected ", event, "s"))
}

# The chance of a mishap is worth a column from here.
notable_chance <- 0.005

# The cells of such a column, which are empty if it is notable in no row.
notable_cells <- function(rows, name) {
  chances <- numeric_column(rows, name)
  ifelse(is.na(chances) | !any(is_notable(rows, name)), no_value, format_chance(chances))
}

is_notable <- function(rows, name) {
  (numeric_column(rows, name) >= notable_chance) %in% TRUE
}

# A rate without Monte Carlo error has three digits, which tell 4.96% from a level of 5%.
exact_rate_cells <- function(x) {
  paste0(figure_cells(100 * x), "%")
}
