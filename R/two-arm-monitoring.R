# The interim looks of a two-arm trial, as a print.

# A table of the looks of each row that has any.
look_lines <- function(rows) {
  sequential <- which(!is.na(rows$sequential))
  if (length(sequential) > 3) {
    return(c("", "The columns look_* describe each look. Print one row to see them."))
  }
  unlist(lapply(sequential, function(i) {
    row <- rows[i, , drop = FALSE]
    table <- function(decimals) {
      columns <- Map(function(name, decimals) {
        format_bound(look_values(row, paste0("look_", name)), decimals)
      }, names(decimals), decimals)
      columns <- Filter(function(cells) any(nzchar(cells)), columns)
      names(columns) <- sub("^(efficacy|opposite|futility)", "stop_\\1", names(columns))
      names(columns)[names(columns) == "time"] <- "month"
      c(list(look = seq_along(columns[[1]])), columns)
    }
    lines <- function(columns) trimws(table_lines(columns), "right")
    futile <- which(!is.na(look_values(row, "look_z_futility")))
    heading <- paste0(
      "Looks", if (nrow(rows) > 1) paste(" of row", i), ", with the chances of stopping at each"
    )
    section(heading, c(
      lines(table(c(n = 0, events = 0, time = 1, z = 3, hr = 3, efficacy = 3, opposite = 3))),
      if (length(futile) > 0) {
        c("", lines(lapply(table(c(z_futility = 3, hr_futility = 3, futility = 3)), `[`, futile)))
      }
    ))
  }))
}
