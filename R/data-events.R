# The reader of a yes-or-no column: an event, a response or a toxicity.

# Returns `event` (0/1) and a sentence, `reading`, on what was taken as an event. `event_value`
# has the user's codes of the event. `censors` says that the user named the column as a flag of
# censoring.
read_events <- function(column, event_value = NULL, censors = FALSE, what = "an event") {
  distinct <- unique(column$values)
  cell <- match(column$values, distinct)
  text <- as.character(distinct)
  if (!is.null(event_value)) {
    meaning <- as.integer(is_one_of(distinct, column, event_value, "event_value"))
    warn_of_near_labels(labelled_text(distinct, column), column)
  } else if (!is.null(states <- factor_states(column))) {
    yes <- as.integer(!identical(name_implies(column), "censoring"))
    usual <- coded_meaning(factor(levels(column$values)), column, yes)
    meaning <- state_meaning(distinct, column, states, usual[as.integer(distinct)])
  } else {
    implied <- if (!censors) name_implies(column)
    reversed <- censors || identical(implied, "censoring")
    meaning <- coded_meaning(distinct, column, yes = as.integer(!reversed))
    refuse_cells(
      column, is.na(meaning)[cell], paste("has a value that is neither", what, "nor its absence"),
      event_advice(distinct, meaning, column, what)
    )
    # Words such as "dead" need no help from the name.
    if (anyNA(event_meaning(text, yes = NA))) {
      tell_direction(column, implied, as.vector(distinct[meaning == 1]))
    }
  }
  taken_as <- function(value, words) {
    labels <- text[meaning == value]
    labels <- sort(labels[!duplicated(text_key(labels))])
    if (length(labels) > 0) paste(format_list(labels, "or", most = 8), "is", words)
  }
  parts <- c(taken_as(1, what), taken_as(0, "none"))
  list(
    event = meaning[cell],
    reading = paste0("In ", ticked(column$name), ", ", format_list(parts), ".")
  )
}

# "censoring" if the column's name shows that it flags censoring, "either" if such names are used
# both ways, and otherwise NULL.
name_implies <- function(column) {
  words <- if (!isTRUE(column$computed)) name_words(column$name)
  alive <- any(words %in% c("alive", "living", "survived", "surviving", "survivor", "free")) ||
    any(grepl("^(is|still)alive$|^(event|disease|relapse|recurrence|progression)free$", words))
  if (any(grepl("cnsr", words)) || (alive && !any(words %in% c(death_words, "not", "or")))) {
    # In "disease_free_status" the flag is a status, which is usually 1 for the event.
    if (alive && any(words %in% c("status", "survival"))) "either" else "censoring"
  } else if (alive || any(grepl("^cens(or(ed|ing|ship)?)?$", words))) {
    "either"
  }
}

tell_direction <- function(column, implied, event_codes) {
  name <- ticked(column$name)
  if (identical(implied, "censoring")) {
    notify(paste0(
      "Read ", name, " as a flag of censoring", if (length(event_codes) > 0) {
        paste(", so", format_list(event_codes, "or"), "is the event")
      }, ". To read it otherwise, give `event_value`."
    ))
  } else if (identical(implied, "either") && is.null(column$labels)) {
    caution(
      paste0("The name of column ", name, " suggests that it flags censoring, but it is read as ",
             "flagging events."),
      paste0("If it does flag censoring, use `censored = ", quoted(column$name), "`. If not, ",
             "say so with `event_value = ", as_code(c(event_codes, 1)[1]), "`.")
    )
  }
}

# The meaning of each of a column's `distinct` values by the usual codings.
coded_meaning <- function(distinct, column, yes) {
  text <- as.character(distinct)
  # cBioPortal writes a code with its label, as in "1:DECEASED".
  paired <- grepl("^[0-9]+ ?[:=] ?\\D", text)
  codes <- number_readings(ifelse(paired, sub(" ?[:=].*", "", text), chartr(",", ".", text)))$point
  labels <- column$labels %||% stats::setNames(codes, sub("^[^:=]*.", "", text))[paired]
  # As survival::Surv() has it, the codes are 1/2 only if there is a 2.
  one_two <- 2 %in% codes && !0 %in% codes
  meaning <- if (yes == 1) {
    match(codes, if (one_two) 1:2 else 0:1) - 1L
  } else {
    # CDISC numbers the reasons for censoring from 1. Elsewhere, 1/2 could be yes/no or no/yes.
    is_cdisc <- grepl("cnsr", column$name, ignore.case = TRUE)
    ifelse(codes >= 0 & codes == round(codes) & (is_cdisc | !one_two), as.integer(codes == 0), NA)
  }
  if (!one_two) {
    meaning[is.na(codes)] <- event_meaning(text[is.na(codes)], yes)
  }
  if (length(labels) == 0) {
    return(meaning)
  }
  # Value labels outrank the convention: SPSS files often have 1 = yes and 2 = no.
  labelled <- event_meaning(names(labels), yes)[match(codes, labels)]
  if (!anyNA(labelled)) {
    return(labelled)
  }
  if (any(labelled != meaning, na.rm = TRUE) || (one_two && all(is.na(labelled)))) {
    refuse(
      paste0(
        "The labels of column ", ticked(column$name), " leave it unclear which code is the event: ",
        format_list(paste(labels, "is", quoted(names(labels))), most = 5), "."
      ),
      "Name the codes of the event in `event_value`.", column$name
    )
  }
  meaning
}

# A row for each of a column's `distinct` values: the place among the `chosen` of each way to spell
# it, or NA.
match_codes <- function(distinct, column, chosen) {
  text <- as.character(distinct)
  as_key <- function(text) sub("^([0-9]+)[.,]0+$", "\\1", text_key(text))
  spellings <- cbind(
    text, names(column$labels)[match(text, column$labels)],
    sub("^([0-9]+) ?[:=].*", "\\1", text), sub("^[0-9]+ ?[:=]", "", text),
    if (is.logical(distinct)) as.integer(distinct)
  )
  array(match(as_key(spellings), as_key(chosen)), dim(spellings))
}

# Which of a column's `distinct` values are among the codes or labels that the user has `chosen`.
is_one_of <- function(distinct, column, chosen, argument) {
  if (!is.atomic(chosen) || length(chosen) == 0 || anyNA(chosen)) {
    refuse_value(argument, paste("one or more values of column", ticked(column$name)), chosen)
  }
  text <- as.character(distinct)
  found <- match_codes(distinct, column, chosen)
  present <- format_list(quoted(sort(text)), "or", most = 8)
  if (all(is.na(found))) {
    allowed <- paste0("a value of column ", ticked(column$name), " (", present, ")")
    refuse_value(argument, allowed, as.vector(chosen))
  }
  absent <- chosen[!seq_along(chosen) %in% found]
  if (length(absent) > 0) {
    notify(paste0(
      "No row of ", ticked(column$name), " has ", format_list(quoted(absent), "or"), "."
    ))
  }
  rowSums(!is.na(found)) > 0
}
