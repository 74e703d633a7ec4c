# Reads the course of a dose-finding trial.

# The `patients`, with their `dose` and whether they were `toxic`, and sentences of `reading`.
read_dose_course <- function(columns, doses, most_patients, event_value) {
  given <- read_numbers(columns$dose)
  refuse_cells(
    columns$dose, !given %in% seq_len(doses), "has a dose that is not on offer",
    paste0("Give each dose as its number, from 1 to ", doses, ".")
  )
  if (length(given) > most_patients) {
    problem <- paste0("`data` has more than ", format_number(most_patients), " patients.")
    refuse(problem, "Give the patients of one trial.", "data")
  }
  events <- read_events(columns$toxic, event_value, what = "a toxicity")
  warn_of_dropping(columns$toxic, events$event, "a toxicity")
  count <- paste0(
    format_count(length(given), "patient"), ", in order of enrolment, with ",
    format_count(sum(events$event), "toxicity", "toxicities"), "."
  )
  list(patients = list(dose = given, toxic = events$event), reading = c(count, events$reading))
}
