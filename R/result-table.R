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
    Filter(function(cells) any(cells != no_value), result$study$words$tabled(rows, result$wording))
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

no_value <- "\u2013"

# A column of patients, events or months for a table. One that a result lacks is empty.
rounded_cells <- function(x, decimals = 0) {
  text <- if (decimals == 0) format_number(round(as.double(x))) else format_fixed(x, decimals)
  replace(text, is.na(x), no_value)
}
