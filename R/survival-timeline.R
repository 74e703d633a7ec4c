# How many events a trial expects, and when.

# The chance of an event by `month` on `control`, on `treatment` and in `all`.
event_chances <- function(rows, month) {
  time <- list(time = rep_len(month, nrow(rows)))
  chances <- from_rust(rs_survival_event_chances(c(model_columns(rows), time)))
  c(chances, list(all = (chances$control + rows$ratio * chances$treatment) / (1 + rows$ratio)))
}

# The unrounded total that expects so many `events` by its final analysis, or NA.
size_for_events <- function(rows, events) {
  rows$events <- events
  by_part(rows, is_given(rows, "enroll_rate"), function(rows, has_rate) {
    list(n = if (has_rate) {
      ends <- rows[c("follow_up", "target_duration", "events")]
      from_rust(rs_curves_size_for_events(c(model_columns(rows), ends)))$n
    } else {
      rows$events / event_chances(rows, planned_month(rows))$all
    })
  })$n
}

# The events to expect if the trial never ends.
most_events <- function(rows) {
  rows$n * event_chances(rows, Inf)$all
}

# At the mean of the largest of n exponential times, n - exp(-Euler's constant) events are expected.
last_event_gap <- exp(digamma(1))

# The expected count at which event number `events` of `n` patients is due. The expected count never
# reaches `n`, so the last event takes a slightly lower one.
expected_count <- function(events, n) {
  events - last_event_gap * (events == n)
}

# The month by which so many `events` are expected, which is infinite if they never are.
event_month <- function(rows, events) {
  share <- expected_count(events, rows$n) / rows$n
  from_rust(rs_survival_event_time(c(model_columns(rows), list(share = share))))
}

# Adds the `duration` to the final analysis, and the `event_share` of the patients by then.
with_timeline <- function(rows) {
  duration <- planned_month(rows)
  counts <- awaited_events(rows)
  counted <- !is.na(counts)
  if (any(counted)) {
    duration[counted] <- event_month(rows[counted, ], counts[counted])
    ruled <- has_event_rule(rows)
    if (any(ruled)) {
      months <- ruled_month(rows[ruled, ], duration[ruled])
      counted[ruled] <- months == duration[ruled] & is.finite(months)
      duration[ruled] <- months
    }
  }
  share <- event_chances(rows, duration)$all
  share[counted] <- counts[counted] / rows[["n"]][counted]
  with_outputs(rows, list(duration = duration, event_share = share))
}

# The final analysis's events: the count that it waits for, or else those expected.
final_events <- function(rows) {
  counts <- constant_numbers(rows$target_events)
  ifelse(is.na(counts), rows$n * rows$event_share, counts)
}

# The patients, events and month of each look, for rows with a timeline, `events` and `last_month`.
survival_progress <- function(rows, timing) {
  each <- rows[rep(seq_len(nrow(rows)), each = length(timing)), , drop = FALSE]
  month <- matrix(event_month(each, timing %o% final_events(rows)), length(timing))
  month[length(timing), ] <- rows$last_month
  month <- pmin(month, rep(rows$last_month, each = length(timing)))
  enrolled <- matrix(model_at(rows, month, rs_curves_calendar)$enrolled, length(timing))
  list(n = enrolled * each$n, events = timing %o% rows$events, time = month)
}

# With interim looks, the last analysis too waits for its count of `events`, not for a date. The
# two agree but for rounding, unless the follow-up is so long that hardly anyone is left.
last_look_month <- function(rows) {
  month <- rows$duration
  waits <- which(!is.na(rows$sequential) & is.na(rows$target_events))
  if (length(waits) > 0) {
    rows <- rows[waits, , drop = FALSE]
    most <- most_events(rows)
    counted <- event_month(rows, pmin(round_up(rows$events), pmax(most - last_event_gap, most / 2)))
    month[waits] <- ifelse(counted < 0.98 * rows$duration, counted, rows$duration)
  }
  month
}

is_ever_cured <- function(rows) {
  followed <- with_outputs(rows, list(attr_rate = 0, dropout = 0, max_follow_up = NA_real_))
  event_chances(followed, Inf)$all < 1 - 1e-6
}

check_events_reached <- function(rows) {
  waits <- !is.na(rows$target_events) & is_given(rows, "n")
  if (!any(waits)) {
    return(invisible())
  }
  rows <- rows[waits, , drop = FALSE]
  has_no_cap <- is.na(rule_setting(rows, "max_month"))
  rows$target_events <- awaited_events(rows)
  refuse_rows(
    rows, has_no_cap & !is.finite(event_month(rows, rows$target_events)),
    function(row) {
      paste0(
        events_subject(row), " is ", format_number(row$target_events), ", but ",
        format_count(row$n, "patient"), " can be expected to have at most ",
        format_number(round(most_events(row), 1)),
        if (is_ever_cured(row)) {
          ", since some never have the event"
        } else if (!is.na(row$max_follow_up)) {
          paste(" within", format_count(row$max_follow_up, "month"), "of entry")
        } else if (row$attr_rate + row$dropout > 0) {
          " before they drop out"
        },
        "."
      )
    },
    function(row) if (is_updated(row$sequential)) "Raise `n`." else "Lower `events`, or raise `n`.",
    "events"
  )
}
