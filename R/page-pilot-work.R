# What a worker does with a pilot's file.

# Sends the names of a file's columns, each with its values if it has few.
columns_work <- function(path, send) {
  data <- in_silence(open_data(path, character()))
  if (ncol(data) < 2 || nrow(data) == 0) {
    refuse("The file holds no table: it needs a header, and a row for each subject.")
  }
  values <- lapply(utils::head(as.list(data), 500), function(column) {
    distinct <- unique(tidy_text(stats::na.omit(unique(as.character(column)))))
    if (length(distinct) <= 20) sort(distinct[nzchar(distinct)])
  })
  send("columns", stats::setNames(values, decode_text(names(values))))
}

# The labels of the menus that any file may have, by argument.
pilot_labels <- c(
  high = "The high group", treatment = "The treatment arm", event_value = "The value for an event",
  time_unit = "Unit of the times", paramcd = "Endpoint", entry_date = "Date of entry",
  date_order = "Order of a date", decimal_mark = "Decimal mark"
)

# The menus that few files need, with their `choices` and the label of none.
reading_options <- function(upload, columns) {
  option <- function(choices, blank = "tell from the file") list(choices = choices, blank = blank)
  dates <- list(
    entry_date = option(names(columns), "none: the times are not dates"),
    date_order = option(c(`day first` = "dmy", `month first` = "mdy"))
  )
  options <- c(dates, list(decimal_mark = option(c(point = ".", comma = ","))))
  options[names(options) %in% upload$arguments]
}

# A message on a file. A name in it is one of the file's `columns`, or else a menu or a field.
pilot_message <- function(text, upload, columns, fields = list()) {
  labels <- c(
    stats::setNames(nm = as.character(names(columns))), upload$columns, upload$optional,
    pilot_labels, unlist(lapply(fields, `[[`, "name"))
  )
  choices <- lapply(reading_options(upload, NULL), function(option) {
    stats::setNames(names(option$choices), option$choices)
  })
  text <- gsub("`(pilot|data)`", "the file", text)
  capitalise(plain_message(text, labels, c(choices, lapply(fields, `[[`, "choices"))))
}

# Sends the analysis as HTML, the texts of the fields that it fills, and any pilot to resample.
pilot_work <- function(state, path, choices, columns, send) {
  study <- page_studies()[[state[["study"]]]]
  upload <- study$form$upload
  fields <- study$fields
  settings <- field_values(read_fields(study, state))[upload$settings]
  for (key in upload$settings[lengths(settings) != 1]) {
    refuse(paste0("To analyse the file, the form needs one value for ", ticked(key), "."))
  }
  made <- with_remarks({
    arguments <- c(list(path), choices, settings[names(settings) %in% upload$arguments])
    analysis <- do.call(upload$fun, arguments, quote = TRUE, envir = topenv())
    upload$values(analysis, settings)
  })
  values <- lapply(made$value, function(value) if (is.double(value)) signif(value, 4) else value)
  facts <- made$value[startsWith(names(values), "pilot_")]
  values <- values[names(values) %in% names(fields)]
  found <- Filter(function(value) !anyNA(value), values)
  table <- list(
    Assumption = vapply(fields[names(found)], `[[`, "", "label"),
    Estimate = unlist(Map(plain_values, found, lapply(fields[names(found)], `[[`, "parameter")))
  )
  remarks <- vapply(made$remarks, function(remark) {
    message <- form_message(remark$text, study, state)
    message$text <- pilot_message(remark$text, upload, columns, fields)
    message_html(message, remark$kind)
  }, "")
  reading <- pilot_message(paste(analysis$reading, collapse = " "), upload, columns)
  html <- c(
    remarks,
    blocks_html(c(text_blocks(reading, "note"), if (length(found) > 0) table_block(table, ""))),
    "<details><summary>The whole analysis, as R prints it</summary>",
    html_block(code_block(utils::capture.output(print(analysis)))[[1]]), "</details>"
  )
  # The follow-up is the user's choice, and no estimate.
  estimates <- Filter(is.numeric, found[setdiff(names(found), upload$settings)])
  record <- if (length(facts) > 0) structured_text(lapply(c(facts, estimates), as.double)) else ""
  texts <- c(pilot_texts(study, values), pilot = record)
  pilot <- if (upload$resamples) list(study = study$name, record = record, analysis = analysis)
  send("fit", list(html = paste(html, collapse = "\n"), texts = texts, pilot = pilot))
}

# The texts that state these estimates, with the ways that show them whatever was chosen before.
pilot_texts <- function(study, values) {
  texts <- unlist(Map(field_text, values, study$fields[names(values)]))
  state <- with_texts(study, example_state(study), texts)
  is_above <- function(menu) any(names(texts) %in% unlist(menu$under))
  as.list(state[c(names(Filter(is_above, Filter(is_ways, study$fields))), names(texts))])
}
