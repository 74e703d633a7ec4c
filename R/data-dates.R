# The reader of dates.

# The days from each date in the column `entry` to that in `exit`. `order` is "dmy", "mdy" or NULL.
days_between <- function(entry, exit, order) {
  days <- read_date_columns(list(entry, exit), order)
  refuse_cells(
    exit, days[[2]] < days[[1]], paste("has a date before that in", ticked(entry$name)),
    "Correct one of the two dates."
  )
  between <- days[[2]] - days[[1]]
  if (any(between > 50 * 365.25)) {
    caution(
      paste0(
        "Over 50 years lie between ", ticked(entry$name), " and ", ticked(exit$name), " (",
        rows_text(exit$rows[between > 50 * 365.25]), ")."
      ),
      "Check the years. If a date stands for an unknown one, set it to NA."
    )
  }
  between
}

# The days since 1970 of each of the `columns`, which share one order of day and month.
read_date_columns <- function(columns, order) {
  parts <- lapply(columns, function(column) {
    if (is.factor(column$values)) date_parts(levels(column$values))
  })
  order <- order %||% shown_order(columns, parts)
  days <- Map(read_dates, columns, parts, list(order))
  Map(check_placeholders, columns, days)
  days
}

# Databases fill an unknown date with a far one, or with the day from which they count. Excel for
# the Mac, SAS and Unix count from days that could be real, unless no other date is near them.
check_placeholders <- function(column, days) {
  day <- function(text) as.double(as.Date(text))
  is_origin <- floor(days) %in% day(c("1901-01-01", "1904-01-01", "1960-01-01", "1970-01-01"))
  is_remote <- days < min(days[!is_origin], Inf) - 5 * 365.25 & !all(is_origin)
  refuse_cells(
    column, days < day("1900-01-02") | days >= day("2099-01-01") | (is_origin & is_remote),
    "has a date that stands for an unknown one",
    "Give the true date, such as that of the last contact, or else set it to NA."
  )
}

read_dates <- function(column, parts, order) {
  if (isTRUE(column$is_date)) {
    refuse_cells(column, !is.finite(column$values), "must hold finite dates")
    return(column$values)
  }
  origin <- column$serial_origin %||% as.double(as.Date("1899-12-30"))
  days <- if (is.factor(column$values)) {
    from_text <- parts_to_days(parts, order)
    serials <- serial_to_days(number_readings(levels(column$values))$point, origin)
    ifelse(is.na(from_text), serials, from_text)[as.integer(column$values)]
  } else {
    serial_to_days(as.double(column$values), origin)
  }
  refuse_cells(
    column, is.na(days), "has a value that is not a date",
    "With `entry_date`, it and `time` must hold dates, such as 2021-01-12, 12JAN2021 or 12/01/2021."
  )
  days
}

# Excel's day numbers from 1970 to 2099, which count from `origin`, or dates written as 20210112.
serial_to_days <- function(numbers, origin) {
  days <- numbers + origin
  days[which(days < 0 | days >= as.double(as.Date("2100-01-01")))] <- NA
  compact <- which(numbers >= 18000101 & numbers <= 99991231 & numbers == round(numbers))
  days[compact] <- as.Date(sprintf("%.0f", numbers[compact]), "%Y%m%d")
  days
}

parts_to_days <- function(parts, order) {
  swap <- parts$unordered & order == "mdy"
  day <- ifelse(swap, parts$second, parts$first)
  month <- ifelse(swap, parts$first, parts$second)
  as.double(as.Date(paste(parts$year, month, day), "%Y %m %d")) + parts$time
}

# Whether the day or the month comes first, from the numbers above 12 in both columns.
shown_order <- function(columns, parts) {
  cells <- function(test) {
    Map(function(column, parts) {
      if (!is.null(parts)) (parts$unordered & test(parts))[as.integer(column$values)]
    }, columns, parts)
  }
  day_first <- cells(function(parts) parts$first > 12)
  month_first <- cells(function(parts) parts$second > 12)
  counts <- c(sum(unlist(day_first)), sum(unlist(month_first)))
  if (all(counts > 0)) {
    odd <- list(day_first, month_first)[[which.min(counts)]]
    Map(refuse_cells, columns, odd, "has dates whose day and month are in the other order",
        "Write all the dates in one way, such as 2021-01-12.")
  } else if (all(counts == 0)) {
    Map(refuse_cells, columns, cells(function(parts) parts$first != parts$second),
        "has dates that could have either the day or the month first",
        "Say which, with `date_order = \"dmy\"` or `date_order = \"mdy\"`.")
  }
  c("dmy", "mdy")[which.max(counts)]
}
