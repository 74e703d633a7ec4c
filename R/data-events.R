# The reader of a yes-or-no column of `read_columns()`: an event, or a toxicity.

event_words <- c(
  "yes", "y", "true", "t", "event", "dead", "died", "death", "deceased", "recurrence",
  "recurred", "relapse", "relapsed", "progression", "progressed", "toxic", "toxicity", "dlt"
)
no_event_words <- c(
  "no", "n", "false", "f", "none", "censored", "censor", "alive", "living",
  paste(c("no", "not", "non"), rep(event_words, each = 3)), paste(event_words, "free")
)

# 1 or 0 for a word that plainly means an event or none, and otherwise NA.
event_meaning <- function(words) {
  words <- gsub("[-_]", " ", tolower(tidy_text(words)))
  ifelse(words %in% event_words, 1L, ifelse(words %in% no_event_words, 0L, NA))
}

# Returns `event` (0/1) and a sentence, `reading`, on what was taken as an event.
read_events <- function(column) {
  distinct <- unique(column$values)
  cell <- match(column$values, distinct)
  text <- as.character(distinct)
  codes <- if (!is.logical(distinct)) suppressWarnings(as.double(chartr(",", ".", text)))
  meaning <- if (all(is.na(codes))) event_meaning(text) else code_meaning(codes, text, column)
  refuse_cells(
    column, is.na(meaning)[cell], "has a value that is neither an event nor its absence",
    "Use one coding: 0/1, 1/2 (2 is the event), TRUE/FALSE, yes/no, event/censored or dead/alive."
  )
  if (is.null(column$labels) && grepl("^(cnsr|cens(or(ed|ing)?)?)$", tolower(column$name))) {
    caution(
      paste0("The name of column ", ticked(column$name), " suggests that it flags censoring."),
      "It is read as flagging events. If it does flag censoring, reverse it first."
    )
  }
  taken_as <- function(value, words) {
    labels <- text[meaning == value]
    labels <- sort(labels[!duplicated(tolower(labels))])
    if (length(labels) > 0) paste(format_list(labels, "or"), "is", words)
  }
  parts <- c(taken_as(1, "an event"), taken_as(0, "none"))
  list(
    event = meaning[cell],
    reading = paste0("In ", ticked(column$name), ", ", format_list(parts), ".")
  )
}

code_meaning <- function(codes, text, column) {
  # As survival::Surv() has it, the codes are 1/2 only if there is a 2.
  one_two <- 2 %in% codes && !0 %in% codes
  meaning <- match(codes, if (one_two) 1:2 else 0:1) - 1L
  if (!one_two) {
    meaning[is.na(codes)] <- event_meaning(text[is.na(codes)])
  }
  if (is.null(column$labels)) {
    return(meaning)
  }
  # Value labels outrank the convention: SPSS files often have 1 = yes and 2 = no.
  labelled <- event_meaning(names(column$labels))[match(codes, column$labels)]
  if (!anyNA(labelled)) {
    return(labelled)
  }
  if (any(labelled != meaning, na.rm = TRUE) || (one_two && all(is.na(labelled)))) {
    refuse(
      paste0(
        "The labels of column ", ticked(column$name), " leave it unclear which code is the event: ",
        format_list(paste(column$labels, "is", quoted(names(column$labels))), most = 5), "."
      ),
      "Recode the column as 1 for an event and 0 for none.", column$name
    )
  }
  meaning
}
