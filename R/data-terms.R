# The value of a formula's term, such as `status == "Dead"`, in each row.

# The column that a term computes. It sees the data as they were read, so that `status == "dead"`
# is missing where the status is, and `score < 20` compares numbers even if they came as text.
evaluate_term <- function(term, table) {
  label <- deparse1(term[[2]])
  columns <- list()
  for (name in all.vars(term)) {
    position <- find_column(names(table$data), name)
    if (length(position) > 0) {
      position <- require_column(names(table$data), name, "data")
      check_grouping_marks(table$data, names(table$data)[position])
      columns[[name]] <- term_variable(table, position)
    }
  }
  variables <- lapply(columns, `[[`, "variable")
  compute <- function(code) {
    tryCatch(eval(code, variables, environment(term)), error = function(error) {
      refuse(paste0("The term ", ticked(label), " failed: ", conditionMessage(error), "."))
    })
  }
  code <- with_label_comparisons(term[[2]], columns, compute)
  check_no_labels_left(code, columns, label)
  values <- compute(code)
  if (!NROW(values) %in% c(1, length(table$rows))) {
    refuse(paste("The term", ticked(label), "does not give a value for each row."))
  }
  if (NROW(values) == 1) rep(values, length(table$rows)) else values
}

# The column at `position`, with the `variable` that R code sees. A factor stays one, with its
# order, and text that holds numbers or dates becomes them.
term_variable <- function(table, position) {
  original <- table_values(table, position)
  if (!is.character(original) && !is.factor(original) && !inherits(original, "haven_labelled")) {
    return(list(variable = original))
  }
  column <- as_column(original, names(table$data)[position], table)
  present <- !is.na(column$values)
  known <- keep_cells(column, present)
  around_gaps <- function(values) replace(rep(NA_real_, length(present)), present, values)
  column$variable <- if (!is.factor(column$values)) {
    column$values
  } else if (is.factor(original)) {
    structure(column$values, class = class(original))
  } else if (holds_numbers(column)) {
    around_gaps(read_numbers(known))
  } else if (any(present) && !anyNA(date_parts(levels(column$values))$second)) {
    .Date(around_gaps(read_date_columns(list(known), table$options$date_order)[[1]]))
  } else {
    as.character(column$values)
  }
  column
}

# The code with each comparison of a column and some text replaced by its value. The text may be
# a value label of a SAS, Stata or SPSS column, and may differ from a cell in case or spaces.
with_label_comparisons <- function(code, columns, compute) {
  if (!is.call(code)) {
    return(code)
  }
  sides <- if (rlang::is_call(code, c("==", "!="), n = 2)) 2:3
  for (side in c(sides, if (rlang::is_call(code, "%in%", n = 2)) 2)) {
    column <- if (is.name(code[[side]])) columns[[as.character(code[[side]])]]
    other <- code[[5 - side]]
    if (all(has_labels(column), !all.vars(other) %in% names(columns))) {
      return(compare_labels(column, compute(other), rlang::call_name(code)) %||% code)
    }
  }
  for (i in which(vapply(as.list(code), is.call, NA))) {
    code[[i]] <- with_label_comparisons(code[[i]], columns, compute)
  }
  code
}

has_labels <- function(column) {
  !is.null(column$labels) || is.character(column$variable) || is.factor(column$variable)
}

# The comparison in each row, or NULL if it is not one with `text`.
compare_labels <- function(column, text, operator) {
  if (!is.character(text) || anyNA(text) || (operator != "%in%" && length(text) != 1)) {
    return(NULL)
  }
  distinct <- unique(column$values[!is.na(column$values)])
  shown <- labelled_text(distinct, column)
  warn_of_near_labels(shown, column)
  keys <- cbind(text_key(shown), text_key(distinct))
  tell_of_absent_labels(text, c(keys, text_key(names(column$labels))), shown, column)
  is_among <- (keys[, 1] %in% text_key(text) | keys[, 2] %in% text_key(text))
  is_among <- is_among[match(column$values, distinct)]
  if (operator == "%in%" && anyNA(is_among)) {
    notify(paste0(
      ticked(column$name), " is missing in ", format_count(sum(is.na(is_among)), "row"),
      ", where `%in%` gives FALSE. To drop such rows, compare with `==`."
    ))
  }
  switch(operator, `==` = is_among, `!=` = !is_among, is_among %in% TRUE)
}

tell_of_absent_labels <- function(text, known, shown, column) {
  absent <- text[!text_key(text) %in% known]
  problem <- paste0("No row of ", ticked(column$name), " has ", format_list(quoted(absent), "or"))
  if (length(absent) == length(text)) {
    caution(
      paste0(problem, ", so the formula finds every row alike."),
      paste0("Its values are ", format_list(quoted(sort(shown)), most = 8), ".")
    )
  } else if (length(absent) > 0) {
    notify(paste0(problem, "."))
  }
}

# Anywhere else R would hold a value label against the codes, and find it in no row.
check_no_labels_left <- function(code, columns, label) {
  texts <- function(code) {
    if (is.character(code)) code else if (is.call(code)) unlist(lapply(as.list(code), texts))
  }
  for (name in intersect(all.vars(code), names(columns))) {
    labels <- columns[[name]]$labels
    used <- names(labels)[text_key(names(labels)) %in% text_key(texts(code))]
    if (length(used) > 0) {
      refuse(
        paste0("The term ", ticked(label), " uses a value label, where R sees only the codes."),
        paste0(
          "Compare the column itself, as in `", deparse1(call("==", as.name(name), used[1])), "`."
        ), name
      )
    }
  }
}
