# Forecasts of events, against reference values from 40,000 replicates, and exact laws.

skip_if_not_installed("survival")

# The data as they stood at the `cut`, which is in the unit of `entry` and `time`.
cut_at <- function(entry, time, event, cut) {
  open <- as.double(cut - entry)
  ended <- time <= open
  data <- data.frame(entry, time = pmin(time, open), event = event * ended, lost = !event & ended)
  data[open >= 0, ]
}

expect_months <- function(x, expected) {
  found <- t(x$forecast[c("month", "month_low", "month_high")])
  expect_within(as.vector(found) / expected, 1, c(0.03, 0.03, 0.05))
}

deaths <- subset(survival::colon, etype == 2)
colon_cut <- with(deaths, cut_at(36 * id / 929, time / 30.4375, status, 30))
forecast <- function(events, ..., data = colon_cut, nsim = 200) {
  quietly(forecast_events(data, events, lost = "lost", ..., nsim = nsim, seed = 1))
}

test_that("three real trials have the reference forecasts", {
  colon <- forecast(c(200, 300), n = 929, data_cut = 30, nsim = 10000)
  expect_identical(colon$forecast$target, c("events", "events", "patients"))
  expect_months(colon, c(10.65, 8.13, 14.07, 20.34, 15.54, 28.90, 5.98, 5.00, 7.16))

  day <- as.Date("1991-06-30")
  udca <- with(survival::udca1, cut_at(survival::udca$entry.dt, futime, status, day))
  expect_equal(c(sum(udca$event), sum(udca$lost)), c(37, 12))
  in_days <- forecast(60, data = udca, time_unit = "days", data_cut = day, nsim = 10000)
  expect_months(in_days, c(10.69, 6.51, 18.68))

  day <- as.Date("1971-06-30")
  jasa <- with(survival::jasa, cut_at(accept.dt, futime, fustat, day))
  jasa$seen <- jasa$entry + jasa$time
  dated <- forecast(
    60, "seen", data = jasa, entry_date = "entry", data_cut = "1971-06-30", n = 103, nsim = 10000
  )
  expect_months(dated, c(22.99, 13.45, 41.26, 48.4, 28.7, 86.5))
  expect_within(as.double(dated$forecast$date_low - day), dated$forecast$month_low * 30.4375, 0.5)
})

test_that("a forecast repeats with its seed, in any unit, and whatever else is asked", {
  both <- forecast(c(200, 300), n = 929)$forecast
  expect_identical(forecast(300, n = 929)$forecast$month, both$month[-1])
  in_days <- transform(colon_cut, entry = entry * 30.4375, time = time * 30.4375)
  converted <- forecast(c(200, 300), n = 929, data = in_days, time_unit = "days", data_cut = 30)
  expect_equal(converted$forecast, both)
  unseeded <- function() {
    set.seed(2)
    forecast_events(colon_cut, 200, lost = "lost", nsim = 50)$forecast
  }
  expect_identical(unseeded(), unseeded())
})

test_that("a known rate of entry gives the gamma law of the last arrival", {
  last <- forecast(200, n = 874, enroll_rate = 20, nsim = 2000)$forecast[2, ]
  expect_share(pgamma(unlist(last[3:5]), 100, 20), c(0.5, 0.05, 0.95), 2000)
})

test_that("a count that has come has its own month, and one that may never come says so", {
  past <- forecast(100, data_cut = 30)$forecast
  dates <- with(colon_cut, sort((entry + time)[event == 1]))
  expect_equal(unlist(past[-1], use.names = FALSE), c(100, rep(dates[100] - 30, 3), 1))
  leaving <- transform(colon_cut, lost = seq_along(lost) %% 10 == 0)
  remote <- forecast(620, data = leaving)
  expect_lt(remote$forecast$reached, 0.9)
  expect_identical(remote$forecast$month_high, Inf)
  expect_match(protocol_text(remote), "that 620 events never occur")
  expect_no_error(ggplot2::ggplot_build(plot(remote)))
})

test_that("data that cannot give a forecast are refused, and doubtful ones warn", {
  expect_refusal(forecast(20, data = colon_cut[700:774, ]), "a forecast needs 10")
  expect_refusal(forecast(200, data_cut = 29), "ends after `data_cut`")
  expect_refusal(forecast(800), "can have at most 774 events")
  expect_refusal(forecast(200, n = 700), "between the 774 patients")
  expect_refusal(forecast(200, n = 929, data_cut = 60), "Give `enroll_rate`")
  expect_refusal(forecast(200, data_cut = "2020-01-01"), "no dates")
  tied <- data.frame(entry = 1:30, time = 3, event = rep(0:1, 15), lost = FALSE)
  expect_refusal(forecast(20, data = tied), "too few distinct times")
  expect_warning(forecast_events(colon_cut, 300, lost = "lost", nsim = 10), "under 40%")
  expect_warning(forecast_events(colon_cut, 200, data_cut = 37, nsim = 10), "over six months")
})

test_that("a forecast has its text, plot and a report whose code makes it again", {
  x <- forecast(c(100, 200), n = 929, data_cut = 30)
  text <- protocol_text(x, endpoint = "deaths")
  expect_match(text, "774 of 929 patients had entered and 102 events")
  expect_match(text, sprintf("number 200 is expected %.1f months after", x$forecast$month[2]))
  expect_identical(ggplot2::layer_data(plot(x), 6)$x, x$forecast$month[1:2])
  data <- colon_cut
  expect_identical(eval(parse(text = forecast_code(x)))$forecast, x$forecast)
  skip_if_not(rlang::is_installed(c("htmltools", "base64enc")))
  file <- write_report(x, withr::local_tempfile(fileext = ".html"))
  expect_match(toString(readLines(file)), "Forecast of events.*Statistics in Medicine 20")
})
