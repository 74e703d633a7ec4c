# The findings of a power, size or effect calculation, as lines and as table columns.

# `columns` are the findings of the table, and `outputs` the further columns to list below it.
default_finding_lines <- function(result, varying, columns = default_finding_columns(result),
                                  outputs = result$study$words$outputs) {
  details <- detail_lines(result, outputs)
  if (nrow(result$rows) == 1) {
    label <- result$rows[["label"]]
    heading <- paste0("Result", if (!is.null(label)) paste0(": ", label))
    return(c(section(heading, headline_lines(result)), details))
  }
  simulated <- any(is_simulated(result$rows))
  columns <- c(input_columns(result, varying), columns)
  target <- unique(target_of(result$verb, result$rows))
  goal <- paste(" for a target", result$verb$chance_word, "of", format_number(target[1]))
  heading <- paste0(
    "Results", if (length(target) == 1) goal,
    if (simulated) " (95% Monte Carlo intervals)"
  )
  c(section(heading, table_lines(columns)), details)
}

input_columns <- function(result, names) {
  lapply(brief_rows(result)[names], format_values)
}

# The solved input if there is one, the power, and the true error rates once they are known.
default_finding_columns <- function(result) {
  figures <- headlines(result)
  if (is_search(result)) {
    # A table has room for the answer's own interval, but not for those of its powers too.
    figures[[result$verb$chance]]$interval[] <- NA
    if (!is.null(figures[["power_actual"]])) {
      figures$power_actual$interval[is_simulated(result$rows)] <- NA
    }
  }
  lapply(figures, function(cells) {
    value <- sub("^NA$", "-", cells$value)
    ifelse(is.na(cells$interval), value, paste0(value, " (", cells$interval, ")"))
  })
}

# For each headline figure, its `value` and its Monte Carlo `interval` (or NA) as text.
headlines <- function(result) {
  rows <- result$rows
  solved <- result$solved
  # A fourth decimal only where the simulation supports it.
  decimals <- if (isTRUE(all(rows[["nsim"]] %||% 0 >= 1e5))) 4 else 3
  names <- c(solved, result$verb$chance)
  verified <- c("power_actual", if (has_opposite(result)) "power_opposite", "type1")
  # In a table, one side's error is worth its width only where it is too high.
  is_liberal <- has_level(result) && any(exceeds_level(result, liberal_tolerance)$directional)
  if (nrow(rows) == 1 || is_liberal) {
    verified <- c(verified, "type1_directional")
  }
  names <- c(names, present_columns(rows[intersect(verified, names(rows))]))
  figures <- lapply(names, function(name) {
    text <- function(x) {
      small <- startsWith(name, "type1") && any(rows$alpha < 0.01)
      if (name %in% solved) format_number(x, 3) else format_fixed(x, decimals + small)
    }
    low <- rows[[paste0(name, "_low")]] %||% rep(NA, nrow(rows))
    high <- rows[[paste0(name, "_high")]] %||% low
    is_exact <- is.na(low) | (low == high & !name %in% solved)
    interval <- ifelse(is_exact, NA, paste(text(low), "to", text(high)))
    list(value = text(rows[[name]]), interval = interval)
  })
  stats::setNames(figures, replace(names, names == "power", result$verb$chance_word))
}

headline_lines <- function(result) {
  verb <- result$verb
  row <- result$rows
  figures <- headlines(result)
  figures <- figures[vapply(figures, function(figure) figure$value != "NA", NA)]
  remarks <- Map(function(figure, name) {
    parts <- c(
      if (name == verb$chance) sprintf("target %s", format_number(target_of(verb, row))),
      verified_remark(result, name),
      if (is.na(figure$interval)) {
        if (name != verb$chance) verb$parameters[[name]]$meaning
      } else {
        paste0("95% ", if (!is_verification(name)) "Monte Carlo ", "interval ", figure$interval)
      }
    )
    paste(parts, collapse = "; ")
  }, figures, names(figures))
  values <- vapply(figures, `[[`, "", "value")
  if (has_opposite(result)) {
    # The power counts both conclusions, so the answer is the chance of the assumed one.
    sides <- side_chances(result)
    place <- match("power_opposite", names(values)) - 1
    values <- append(values, c(`assumed side` = format_fixed(sides$chances[1])), place)
    remarks <- append(remarks, paste("chance of showing", sides$findings[1]), place)
  }
  glossary_lines(names(values), values, remarks)
}

has_opposite <- function(result) {
  any(design_problems(result)$opposite)
}

# What a headline figure means, where verification gave it or qualifies it.
verified_remark <- function(result, name) {
  row <- result$rows
  switch(name,
    power = if (has_opposite(result)) "counts both sides",
    power_actual = switch(claim_source(row),
      model = "on the pilot's patients", search = "in a confirming run", "that of the real test"
    ),
    power_opposite = paste("chance of showing", side_chances(result)$findings[2]),
    type1 = paste0("true type I error", worst_null_text(row)),
    type1_directional = "on the assumed side"
  )
}

# The study type's further columns. Up to three rows fit side by side.
detail_lines <- function(result, meanings) {
  rows <- result$rows
  names <- setdiff(intersect(names(meanings), names(rows)), result$inputs)
  names <- present_columns(rows[names])
  if (length(names) == 0) {
    return(NULL)
  }
  if (nrow(rows) > 3) {
    return(c("", wrap_text(paste0("Also in the columns: ", toString(names), "."), indent = 0)))
  }
  values <- map_rows(rows[names], function(row) vapply(row, format_detail, ""))
  heading <- if (nrow(rows) == 1) "Details" else "Details, for each row in turn"
  section(heading, glossary_lines(names, values, meanings[names]))
}

# Three decimals for a share, two for other fractions, and counts in full.
format_detail <- function(cell) {
  if (!is.numeric(cell) || !is.finite(cell) || cell == round(cell) || abs(cell) < 0.01) {
    format_values(cell, 3)
  } else {
    format_fixed(cell, if (abs(cell) < 1) 3 else 2)
  }
}

# A section for each scenario, with the `lines(scenario)` under the inputs that set it apart.
scenario_sections <- function(result, varying, heading, lines) {
  unlist(lapply(split_scenarios(result), function(scenario) {
    name <- if (nzchar(scenario$name)) scenario$name else row_labels(scenario, varying)[1]
    title <- if (length(varying) == 0) heading else paste0(heading, ": ", name)
    section(strwrap(title, print_width() + 1, exdent = 4), lines(scenario))
  }))
}
