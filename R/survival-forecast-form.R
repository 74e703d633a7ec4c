# The forecast of a running trial's events, as a form that starts from a file.

forecast_page <- function() {
  parameters <- c(
    forecast_parameters(), list(data_cut = new_parameter("text", "Data cut", "its date or month"))
  )
  parameters$n$optional <- TRUE
  new_analysis_page("forecast", "forecast_from_form", parameters, forecast_form)
}

forecast_form <- function() {
  one <- function(key, hint = NULL) form_field(key, hint = hint, single = TRUE)
  new_form(
    "Trials under way", "Forecast the date of an analysis",
    "For the sponsor: from a blinded data cut, when will the trial have its events?",
    example = list(events = c(250, 330), n = 500),
    sections = list(
      `The targets` = list(
        events = "One number for each analysis", one("n", "Empty if enrolment has ended"),
        one("enroll_rate", "Empty takes it from the file"),
        data_cut = "A date such as 2025-06-30, or a month. Empty takes the latest in the file",
        one("conf_level")
      ),
      `The calculation` = list(one("nsim"), one("seed"))
    ),
    verb = "analyse", names = c("endpoint", "author"),
    upload = new_upload(
      c(time = "Time to the event or last contact", event = "Event", entry = "Time of entry"),
      c(event_value = "event"), values = NULL, fun = "forecast_events",
      optional = c(lost = "Left the trial for good"), heading = "Start from your trial's data"
    )
  )
}

# `...` are the file and its columns. Until there is a file, a simulated trial stands in for it.
forecast_from_form <- function(events, ..., n = NULL, enroll_rate = NULL, data_cut = NULL,
                               conf_level = 0.9, nsim = 10000, seed = NULL) {
  file <- list(...)
  if (length(file) == 0) {
    notify("This example is a simulated trial, cut at its 150th event. Upload your own data.")
    file <- list(data = simulate_survival(500, 12, 0.7, accrual = 24, events = 150, seed = 1))
  }
  if (!is.null(file[["entry_date"]])) {
    file$entry <- NULL
  }
  settings <- list(
    events = events, n = n, enroll_rate = enroll_rate, conf_level = conf_level, nsim = nsim,
    seed = seed, data_cut = if (!is.null(data_cut)) numbers_or_texts(data_cut)
  )
  do.call("forecast_events", c(file, settings), quote = TRUE)
}
