# What a report shows of a single-arm phase II design.

simon_table <- function(result) {
  rows <- result$rows
  rivals <- !is.null(rows[["design"]])
  filled_columns(c(
    if (rivals) list(Design = simon_design_names[as.character(rows$design)]),
    list(
      `Patients in stage 1` = rounded_cells(rows$n1),
      `Stop if responses are at most` = rounded_cells(rows$r1),
      `Total sample size` = rounded_cells(rows$n),
      `Active if responses are at least` = rounded_cells(rows$r + 1)
    ),
    stats::setNames(
      list(
        ifelse(is.na(rows$n1), no_value, format_chance(rows$early_stop)),
        rounded_cells(rows$expected_n)
      ),
      paste0(c("Early stop", "Expected size"), if (rivals) " if inactive")
    ),
    if (rivals) list(`Type I error` = exact_rate_cells(rows$type1)),
    stats::setNames(list(format_chance(rows$power)), if (rivals) "Power" else "Declared active")
  ))
}
