# What a report shows of a single-arm phase II design.

simon_table <- function(result) {
  rows <- result$rows
  chosen <- !is.null(rows[["design"]])
  c(
    if (chosen) list(Design = simon_design_names[as.character(rows$design)]),
    list(
      `Patients in stage 1` = rounded_cells(rows$n1),
      `Responses to continue` = rounded_cells(rows$r1 + 1),
      `Total sample size` = rounded_cells(rows$n),
      `Responses to succeed` = rounded_cells(rows$r + 1)
    ),
    stats::setNames(
      list(format_chance(rows$early_stop), format_fixed(rows$expected_n, 1)),
      paste0(c("Early stop", "Mean size"), if (chosen) " if inactive")
    ),
    if (chosen) list(`Type I error` = format_error_rate(rows$type1)),
    list(Power = format_chance(rows$power))
  )
}
