# The R code that makes a result again.

argument_code <- function(scenario) {
  vapply(as.list(result_call(scenario))[-1], exact_code, "")
}

# Seventeen digits only where fifteen would change a number. A user's own study goes by `study`.
exact_code <- function(value) {
  if (inherits(value, "trialpower_study")) {
    return("study")
  }
  code <- deparse1(value)
  is_exact <- !is.double(value) ||
    all(as.double(spell_values(value)) == value, na.rm = TRUE)
  if (is_exact) code else deparse1(value, control = c("digits17", "niceNames"))
}

# One call for all the scenarios, where they differ in plain values. Otherwise a call for each.
reproducing_lines <- function(scenarios) {
  fun <- scenarios[[1]]$verb$fun
  code <- lapply(scenarios, argument_code)
  if (length(unique(lapply(code, names))) > 1) {
    return(unlist(lapply(code, call_lines, fun = fun)))
  }
  code <- do.call(rbind, code)
  varies <- apply(code, 2, function(values) length(unique(values)) > 1)
  if (any(grepl("(", code[, varies], fixed = TRUE))) {
    if (sum(varies) == 1) {
      code[1, varies] <- list_code(code[, varies], scenarios)
      return(call_lines(code[1, ], fun))
    }
    return(unlist(lapply(seq_len(nrow(code)), function(i) call_lines(code[i, ], fun))))
  }
  columns <- apply(
    code[, varies, drop = FALSE], 2, function(values) sprintf("c(%s)", toString(values))
  )
  if (sum(varies) > 1) {
    columns <- c(
      scenarios = sprintf("data.frame(%s)", toString(paste(names(columns), "=", columns)))
    )
  }
  call_lines(c(code[1, ][!varies], columns), fun)
}

# A list() of these `values`, a line each, under the scenarios' labels if they all have one.
list_code <- function(values, scenarios) {
  labels <- vapply(scenarios, function(one) as.character(one$rows[["label"]] %||% NA)[1], "")
  names <- if (!anyNA(labels) && !anyDuplicated(labels)) paste(quoted(labels), "= ")
  paste0("list(\n", paste0("    ", names, values, collapse = ",\n"), "\n  )")
}

# A call whose lines break between arguments, and within an argument only if it is too long.
call_lines <- function(code, fun, width = 84) {
  lines <- character()
  for (argument in paste0(names(code), " = ", code, rep(c(",", ""), c(length(code) - 1, 1)))) {
    last <- length(lines)
    if (grepl("\n", argument, fixed = TRUE)) {
      lines <- c(lines, strsplit(paste0("  ", argument), "\n", fixed = TRUE)[[1]])
    } else if (last > 0 && nchar(lines[last]) + nchar(argument) < width) {
      lines[last] <- paste(lines[last], argument)
    } else if (nchar(argument) < width || has_spaced_text(argument)) {
      lines <- c(lines, paste0("  ", argument))
    } else {
      joined <- strwrap(gsub(" = ", "_=_", argument, fixed = TRUE), width, indent = 2, exdent = 4)
      lines <- c(lines, gsub("_=_", " = ", joined, fixed = TRUE))
    }
  }
  c(paste0(fun, "("), lines, ")")
}

# A line must not break inside quotes.
has_spaced_text <- function(code) {
  any(grepl(" ", regmatches(code, gregexpr("\"([^\"\\\\]|\\\\.)*\"", code))[[1]], fixed = TRUE))
}
