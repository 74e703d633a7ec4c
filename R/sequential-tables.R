# Group sequential designs as the tables of a print.

bound_decimals <- c(
  look = 0, timing = 3, z = 4, alpha_spent = 5, z_futility = 4,
  stop_efficacy_h0 = 4, stop_futility_h0 = 4, stop_efficacy_h1 = 4, stop_futility_h1 = 4
)

design_outputs <- c(
  inflation = "the most information, relative to no interim look",
  expected_h0 = "the expected information under the null hypothesis",
  expected_h1 = "and under the alternative"
)

bound_columns <- function(rows) {
  columns <- Map(format_bound, rows[names(bound_decimals)], bound_decimals)
  columns <- append(columns, list(p_nominal = format_level(rows$p_nominal)), after = 3)
  columns$alpha_spent <- format_level(rows$alpha_spent)
  if (!is.na(rows$planned[1])) {
    counts <- look_counts(rows)
    columns <- append(columns, list(count = format_number(round(counts[rows$look], 1))), after = 1)
  }
  if (all(is.na(rows$z_futility))) columns[!grepl("futility", names(columns))] else columns
}

sequential_lines <- function(result, varying) {
  unlist(lapply(split_scenarios(result), function(design) {
    rows <- design$rows
    columns <- bound_columns(rows)
    stops <- startsWith(names(columns), "stop_")
    names(columns) <- sub("^stop_", "", names(columns))
    name <- if (nzchar(design$name)) design$name else as.character(row_labels(design, varying)[1])
    figures <- format_fixed(unlist(rows[1, names(design_outputs)]), 4)
    power <- format_number(rows$power[1], 4)
    cost <- if (is.na(rows$planned[1])) {
      paste("Cost of a power of", power)
    } else {
      paste0("Cost, against the planned power of ", rows$target_power[1], " (now ", power, ")")
    }
    c(
      if (nzchar(name)) c("", cli::style_bold(wrap_text(name, indent = 0))),
      section("Bounds", trimws(table_lines(columns[!stops]), "right")),
      if (!is.na(rows$drift[1])) {
        c(
          section("Chances of stopping", table_lines(c(columns["look"], columns[stops]))),
          section(cost, glossary_lines(names(design_outputs), figures, design_outputs))
        )
      }
    )
  }))
}
