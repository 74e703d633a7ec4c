# An outcome with more than a yes and a no: a factor's levels, and advice on unknown codes.

# To `Surv()`, a factor's first level is censoring, its second the event, and any others compete.
# Returns the values of the column that are the `event` and that are `competing`, or NULL if the
# column is no such factor.
factor_states <- function(column) {
  if (!isTRUE(column$is_status) || !column$is_factor) {
    return(NULL)
  }
  levels <- levels(column$values)
  levels <- levels[!duplicated(text_key(levels))]
  present <- text_key(levels) %in% text_key(unique(column$values))
  state <- seq_along(levels)
  list(
    censored = levels[1], event = levels[state == 2], competing = levels[state > 2 & present],
    others = levels[state > 1 & present]
  )
}

# The meaning of the `distinct` values of a factor status. It must not contradict their `usual` one.
state_meaning <- function(distinct, column, states, usual) {
  name <- ticked(column$name)
  meaning <- as.integer(text_key(distinct) != text_key(states$censored))
  if (length(states$competing) > 0) {
    refuse(
      paste0(
        "To Surv(), the factor ", name, " has competing events: ",
        format_list(quoted(c(states$event, states$competing)), most = 8), "."
      ),
      paste0(
        "Name those that count, as in `event_value = ", as_code(states$others[1]), "`, which ",
        "censors the rest. analyze_marker() allows for competing deaths."
      ), "event_value"
    )
  }
  if (any(usual != meaning, na.rm = TRUE)) {
    event <- c(as.character(distinct[usual %in% 1]), states$censored)[1]
    refuse(
      paste0(
        "To Surv(), the first level of the factor ", name, " means censoring, but that level is ",
        quoted(states$censored), "."
      ),
      paste0("Name the event, as in `event_value = ", as_code(event), "`."), "event_value"
    )
  }
  meaning
}

# What to do about a column whose `distinct` values do not all have a `meaning`.
event_advice <- function(distinct, meaning, column, what) {
  shown <- labelled_text(distinct, column)
  values <- paste0("Its values are ", format_list(quoted(sort(shown)), most = 8), ".")
  if (identical(column$role, "death")) {
    return(paste(values, "Use one coding, such as 0/1, yes/no or dead/alive."))
  }
  is_censoring <- identical(column$role, "censored")
  if (isTRUE(column$may_compete) && length(distinct) > 2) {
    advice <- competing_advice(distinct, shown)
    if (!is.null(advice)) return(paste(values, advice))
  }
  chosen <- likely_events(distinct, shown, meaning, is_censoring)
  paste0(
    values, " Name those that are ", what, ", as in `",
    if (is_censoring) paste0("event = ", quoted(column$name), ", "), "event_value = ",
    as_code(chosen), "`", if (is_censoring) " in place of `censored`",
    ". Any other value then counts as none, so correct slips and set unknown outcomes to NA first.",
    if (all(setequal(shown, 0:2), what == "an event", !is_censoring)) {
      " If one code is a competing death, analyze_marker() takes it as `death_value`."
    }
  )
}

# The values to offer as the event: all that are known to mean one, or else the likeliest.
likely_events <- function(distinct, shown, meaning, is_censoring) {
  known <- event_meaning(shown, yes = as.integer(!is_censoring))
  sure <- Find(any, list(text_key(shown) %in% response_codes, known %in% 1))
  guesses <- list(meaning %in% 1, is_censoring & shown == "0", !known %in% 0 & shown != "0", TRUE)
  if (is.null(sure)) sort(distinct[Find(any, guesses)])[1] else sort(distinct[sure])
}

# For a status of censoring, recurrence and death, or NULL if it does not look like one.
competing_advice <- function(distinct, shown) {
  known <- event_meaning(shown)
  is_death <- text_key(shown) %in% death_words
  codes <- if (any(is_death) && any(known %in% 1 & !is_death)) {
    list(distinct[known %in% 1 & !is_death], distinct[is_death])
  } else if (is.numeric(distinct) && length(distinct) == 3) {
    as.list(sort(distinct)[2:3])
  }
  if (!is.null(codes)) {
    paste0(
      "Name the codes of a recurrence and of a competing death, as in `event_value = ",
      as_code(codes[[1]]), ", death_value = ", as_code(codes[[2]]), "`. Check them, since ",
      "every other code is then censored."
    )
  }
}
