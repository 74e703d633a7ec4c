# The reader of censored times in two groups, for every analysis that has them.

# `columns` has `time`, `event` (or none, if nothing is censored) and, under the name `group`, the
# groups. `words` and `chosen` are as in `read_groups()`. Returns the `subjects`, with `time`,
# `event` and `group`, and the `reading` of their labels.
read_subjects <- function(columns, group, words, chosen, unit = c("patient", "patients"),
                          zero = TRUE) {
  time <- read_times(columns$time, zero)
  events <- if (is.null(columns$event)) {
    list(event = rep(1L, length(time)), reading = "No time is censored.")
  } else {
    read_events(columns$event)
  }
  groups <- read_groups(columns[[group]], words, chosen)
  count <- function(groups) tabulate(groups + 1L, 2)
  contents <- paste0(
    format_count(count(groups$group), unit[1], unit[2]), ", ",
    format_count(count(groups$group[events$event == 1]), "event")
  )
  list(
    subjects = list(time = time, event = events$event, group = groups$group),
    reading = c(group_reading(words$names, groups$labels, contents), events$reading)
  )
}
