# The interim looks of a two-arm trial, as a print and as sentences.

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
      names(columns) <- sub("^(efficacy|futility)", "stop_\\1", names(columns))
      names(columns)[names(columns) == "time"] <- "month"
      c(list(look = seq_along(columns[[1]])), columns)
    }
    lines <- function(columns) trimws(table_lines(columns), "right")
    futile <- which(!is.na(look_values(row, "look_z_futility")))
    heading <- paste0(
      "Looks", if (nrow(rows) > 1) paste(" of row", i), ", with the chances of stopping at each"
    )
    section(heading, c(
      lines(table(c(n = 0, events = 0, time = 1, z = 3, hr = 3, efficacy = 3))),
      if (length(futile) > 0) {
        c("", lines(lapply(table(c(z_futility = 3, hr_futility = 3, futility = 3)), `[`, futile)))
      }
    ))
  }))
}

# The protocol's sentences on the looks of a row. `places` says when each takes place.
look_sentences <- function(row, places) {
  if (is.na(row$sequential)) {
    return(NULL)
  }
  expected <- c(
    if (!is.na(row$expected_n)) format_count(round(row$expected_n), "patient"),
    if (is_given(row, "expected_events")) format_count(round(row$expected_events), "event"),
    if (is_given(row, "expected_duration")) format_count(round(row$expected_duration, 1), "month")
  )
  c(
    paste0("The analyses take place ", places, "."),
    bound_sentences(
      row, look_values(row, "look_z"), look_values(row, "look_z_futility"), tests_harm(row)
    ),
    bound_hr_sentence(row),
    paste0(
      "Allowing for early stops, the trial is expected to take ", format_list(expected),
      " under these assumptions."
    )
  )
}

# A report leaves these figures to its table.
bound_hr_sentence <- function(row) {
  ratios <- function(name, kind) {
    hr <- stats::na.omit(look_values(row, name))
    if (length(hr) > 0) paste(format_list(format_fixed(hr, 3)), "for", kind)
  }
  bounds <- c(ratios("look_hr", "efficacy"), ratios("look_hr_futility", "futility"))
  if (length(bounds) > 0 && is.null(row[[".tables"]])) {
    paste0(
      "As observed hazard ratios, the bounds are about ", paste(bounds, collapse = ", and "), "."
    )
  }
}
