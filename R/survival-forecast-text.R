# A forecast of events as a print, a plot, text and a report.

forecast_view <- function() {
  new_analysis_view(
    "Forecast of events", forecast_lines, plot_forecast, forecast_paragraphs, forecast_blocks,
    forecast_code, table = "forecast",
    headline = function(x) {
      last <- which.max(x$forecast$count * (x$forecast$target == "events"))
      when <- forecast_times(x, "")[last]
      c(
        paste(format_count(x$forecast$count[last], "event"), "by"),
        if (is_dated_forecast(x) || when == "never") when else paste(when, "months from the cut")
      )
    }
  )
}

is_dated_forecast <- function(x) {
  inherits(x$data_cut, "Date")
}

# The column `month<suffix>` as dates, if there are any, and otherwise as months.
forecast_times <- function(x, suffix, as_dates = is_dated_forecast(x), date_text = long_date) {
  months <- x$forecast[[paste0("month", suffix)]]
  dates <- x$forecast[[paste0("date", suffix)]]
  text <- if (as_dates) date_text(dates) else format_fixed(months, 1)
  replace(text, if (as_dates) is.na(dates) else !is.finite(months), "never")
}

forecast_intervals <- function(x, ...) {
  text <- paste(forecast_times(x, "_low", ...), "to", forecast_times(x, "_high", ...))
  replace(text, is_past(x), "reached")
}

is_past <- function(x) {
  x$forecast$target == "events" & x$forecast$count <= sum(x$data$event)
}

data_cut_sentence <- function(x) {
  patients <- x$data
  left <- sum(patients$lost)
  when <- if (is_dated_forecast(x)) {
    paste("on", long_date(x$data_cut))
  } else {
    paste("at month", format_stated(x$data_cut))
  }
  paste0(
    "At the data cut ", when, ", ", format_number(nrow(patients)),
    if (x$settings$n > nrow(patients)) paste(" of", format_number(x$settings$n)),
    " patients had entered and ", format_count(sum(patients$event), "event"), " had occurred. ",
    "Another ", format_number(sum(patients$event == 0) - left), " were at risk",
    if (left > 0) paste0(", and ", format_number(left), " had left follow-up"), "."
  )
}

forecast_lines <- function(x) {
  forecast <- x$forecast
  columns <- list(
    target = forecast$target, count = format_number(forecast$count),
    month = forecast_times(x, "", FALSE), interval = forecast_intervals(x, FALSE)
  )
  if (is_dated_forecast(x)) {
    columns$date <- forecast_times(x, "", TRUE, format)
    columns$dates <- forecast_intervals(x, TRUE, format)
  }
  c(
    section("Data", wrap_text(c(data_cut_sentence(x), x$reading))),
    section(
      paste0("Months from the cut (medians and ", format_percent(x$conf_level), " intervals)"),
      table_lines(columns)
    ),
    "",
    wrap_text(indent = 0, c(
      unreached_sentences(x),
      paste0(format_count(x$nsim, "replicate"), ", seed ", format_fixed(x$seed, 0), "."),
      "?forecast_events says how often such intervals have held."
    ))
  )
}

unreached_sentences <- function(x) {
  doubtful <- x$forecast[x$forecast$reached < 0.99, ]
  sprintf(
    "There is a chance of %s that %s never occur.", format_whole_chance(1 - doubtful$reached),
    format_count(doubtful$count, "event")
  )
}

forecast_paragraphs <- function(x, wording) {
  forecast <- x$forecast
  subject <- ifelse(
    forecast$target == "events", paste("Event number", format_number(forecast$count)),
    paste("The last of the", format_count(forecast$count, "patient"))
  )
  when <- function(times) {
    if (is_dated_forecast(x)) paste("on", times) else paste(times, "months after the cut")
  }
  times <- forecast_times(x, "")
  ahead <- paste0(
    ifelse(times == "never", " is not expected to occur", paste(" is expected", when(times))), " (",
    format_percent(x$conf_level), " prediction interval ", forecast_intervals(x), ")."
  )
  past <- sub("^-?(.*) after ", "\\1 before ", when(times))
  endpoint <- sprintf(" of %s", named(wording, "endpoint", NULL))
  method <- paste0(
    "The forecast", endpoint, " is blinded to treatment. It comes from ",
    format_count(x$nsim, "simulated continuation"), " of the trial, each with rates of events",
    if (any(x$data$lost)) ", loss to follow-up",
    if (x$settings$n > nrow(x$data) && is.null(x$settings[["enroll_rate"]])) " and entry",
    " drawn from their posterior distribution", cited("bagiella2001"), ".",
    if (x$settings$n > nrow(x$data) && !is.null(x$settings[["enroll_rate"]])) {
      paste(" Enrolment is taken to go on at", format_stated(x$settings$enroll_rate), "a month.")
    },
    " The intervals allow for a hazard that changes with follow-up, but the events will come later",
    " if it falls more steeply than the data so far suggest (trialpower ", x$settings$version,
    ", seed ", format_fixed(x$seed, 0), ")."
  )
  findings <- paste0(subject, ifelse(is_past(x), paste0(" occurred ", past, "."), ahead))
  c(data_cut_sentence(x), paste(c(findings, unreached_sentences(x)), collapse = " "), method)
}

forecast_blocks <- function(x, wording) {
  forecast <- x$forecast
  level <- paste(format_percent(x$conf_level), "interval")
  columns <- c(
    list(
      Target = paste(format_number(forecast$count), forecast$target),
      `Months from the cut` = forecast_times(x, "", FALSE)
    ),
    stats::setNames(list(forecast_intervals(x, FALSE)), level),
    if (is_dated_forecast(x)) {
      list(Date = forecast_times(x, ""), `Interval of the date` = forecast_intervals(x))
    },
    if (any(forecast$reached < 0.99)) list(`Ever reached` = format_chance(forecast$reached))
  )
  caption <- paste0("The events so far, and the median and ", level, " of each count to come.")
  section_blocks("Forecast", c(
    table_block(columns, "When each target is expected."), figure_block(plot_forecast(x), caption)
  ))
}

forecast_code <- function(x) {
  settings <- x$settings[intersect(names(forecast_parameters()), names(x$settings))]
  settings$data_cut <- if (is_dated_forecast(x)) format(x$data_cut) else x$data_cut
  settings$n <- as.double(settings$n)
  code <- c(data = "data", unlist(x$settings$columns), vapply(settings, exact_code, ""))
  call_lines(code, "forecast_events")
}

plot_forecast <- function(x) {
  so_far <- sum(x$data$event)
  path <- x$path
  marks <- x$forecast[x$forecast$target == "events", ]
  # A band that never closes runs to the edge of the plot.
  months <- c(0, unlist(path[c("month", "month_high")]))
  edge <- min(max(months[is.finite(months)]), 4 * max(-x$data$entry, path$month[path$month < Inf]))
  place <- function(months) {
    months <- pmin(months, edge)
    if (is_dated_forecast(x)) x$data_cut + months * days_per_month else months
  }
  placed <- function(rows) {
    times <- c("month", "month_low", "month_high")
    replace(rows, times, lapply(rows[times], place))
  }
  past <- data.frame(
    month = place(c(min(x$data$entry), path$month[seq_len(so_far)], 0)),
    count = c(0, seq_len(so_far), so_far)
  )
  now <- data.frame(count = so_far, month = 0, month_low = 0, month_high = 0, reached = 1)
  ahead <- rbind(now, path[path$count > so_far, ])
  interval <- ggplot2::aes(xmin = .data$month_low, xmax = .data$month_high)
  ggplot2::ggplot(past, ggplot2::aes(.data$month, .data$count)) +
    ggplot2::geom_vline(xintercept = place(0), linetype = "dotted", colour = "grey40") +
    ggplot2::geom_step() +
    (if (nrow(ahead) > 1) {
      list(
        ggplot2::geom_ribbon(
          interval, placed(ahead), orientation = "y", fill = plot_colours[1], alpha = 0.2
        ),
        ggplot2::geom_path(data = placed(ahead[ahead$month <= edge, ]), colour = plot_colours[1])
      )
    }) +
    ggplot2::geom_linerange(interval, placed(marks), orientation = "y", colour = plot_colours[1]) +
    ggplot2::geom_point(data = placed(marks[marks$month <= edge, ]), colour = plot_colours[1]) +
    ggplot2::labs(
      title = "Events so far, and the forecast", y = "Number of events",
      x = if (is_dated_forecast(x)) "Date" else "Months from the data cut",
      caption = paste0(
        "The dotted line is the data cut. The band holds the ", format_percent(x$conf_level),
        " interval of each count's date."
      )
    ) +
    plot_theme("none")
}
