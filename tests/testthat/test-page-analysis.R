# The forms of a running trial, and the ways to state a survival trial's calendar.

skip_if_not(rlang::is_installed(c("htmltools", "base64enc", "jsonlite")))

# What a worker sends, by stage.
sent_by <- function(work, ...) {
  sent <- list()
  work(..., send = function(name, value) sent[[name]] <<- value)
  sent
}

test_that("the form of a monitored trial gives what the function does", {
  state <- query_state("study=monitor&z=1.5 2.7&events=205 285&sides=1&alpha=2.5%25&control=<b>")
  expect_within(page_analysis(state, NULL)$value$tests$p_value[1], 0.0045460, 1e-6)
  sent <- sent_by(answer_work, state)
  expect_identical(sent$answer$value, "Efficacy")
  expect_match(toString(sent$documents$html), "treatment and &lt;b&gt; by the log-rank test")
  expect_refusal(page_analysis(replace(state, "z", "1.5"), NULL), "same length")
})

test_that("a forecast opens on an example, and then rests on the visitor's file", {
  state <- query_state("study=forecast&nsim=200")
  expect_match(page_analysis(state, NULL)$remarks[[1]]$text, "simulated trial")

  trial <- simulate_survival(400, 12, 1, 24, events = 140, seed = 2)
  path <- withr::local_tempfile(fileext = ".csv")
  renamed <- stats::setNames(trial, c("arm", "in", "months", "died"))
  utils::write.csv(renamed, path, row.names = FALSE)
  file <- list(
    path = path, columns = sent_by(columns_work, path)$columns,
    choices = list(time = "months", event = "died", entry = "in")
  )
  direct <- forecast_events(trial, c(250, 330), n = 500, nsim = 200, seed = 1)$forecast
  csv <- sent_by(file_work, state, "csv", upload = file)$file$bytes
  expect_equal(utils::read.csv(text = rawToChar(csv)), direct)
  sent <- sent_by(answer_work, state, file = file)
  expect_identical(sent$answer$value, sprintf("%.1f months from the cut", direct$month[2]))
  expect_no_match(unlist(sent), dirname(path), fixed = TRUE)
  problem <- tryCatch(page_analysis(replace(state, "n", "100"), file), error = identity)
  expect_identical(problem$argument, "n")
  expect_no_match(conditionMessage(problem), code_pattern)
})

test_that("the form of a survival trial takes each way to state its calendar", {
  survival <- function(query) query_result(paste0("study=survival&sides=1&alpha=2.5%25&", query))
  rates <- "effect=rates&control_rate=20%25&treatment_rate=40%25&target_power=90%25"
  expect_identical(survival(paste0(rates, "&enrolment=none"))$n, 190)
  expect_identical(survival("target_duration=30")$follow_up, 6)
  rule <- "ending=rule&target_events.events=350&target_events.max_month=38"
  ruled <- survival(paste0("verb=power&n=500&", rule))
  expect_within(ruled$events, 348.91, 0.005)
  expect_within(survival("verb=followup&n=450&target_power=90%25")$follow_up, 16.713, 5e-4)
  futile <- survival("interims=1&futility_by=hr&sequential.futility_hr=0.95")
  expect_equal(futile$look_hr_futility[[1]][1], 0.95)
})
