# A pilot's file on the page: a menu for each column, its analysis, and its estimates in the form.

# `keep(pilot)` is given each pilot that the visitor may go on to resample. Returns the task. Where
# the file is the data of the form's own analysis, the task's `file()` has it, with its columns.
pilot_server <- function(input, output, pool, state, keep) {
  columns <- shiny::reactiveVal()
  fit <- shiny::reactiveVal()
  file <- shiny::reactiveVal()
  upload <- shiny::reactive(page_studies()[[state()[["study"]]]]$form$upload)
  # Only an upload makes a data frame, so no visitor can name another file on the server.
  path <- shiny::reactive({
    shiny::req(is.data.frame(input$upload))
    folder <- normalizePath(tempdir(), "/")
    path <- normalizePath(input$upload$datapath[1], "/", mustWork = FALSE)
    shiny::req(startsWith(path, paste0(folder, "/")))
    path
  })
  task <- new_task(pool, function(name, value) {
    if (name == "columns") columns(value)
    if (name == "fit") {
      keep(value$pilot)
      fit(value[names(value) != "pilot"])
    }
    if (name == "end" && !is.null(value$problem)) {
      # The visitor knows the file by its own name, and has no business with the server's folders.
      problem <- gsub(path(), basename(path()), value$problem, fixed = TRUE)
      problem <- gsub(basename(path()), input$upload$name[1], problem, fixed = TRUE)
      fields <- page_studies()[[state()[["study"]]]]$fields
      problem <- pilot_message(problem, upload(), columns(), fields)
      fit(list(html = html_element("p", problem, "caution")))
    }
  })
  shiny::observeEvent(path(), {
    columns(NULL)
    file(NULL)
    fit(list(html = html_element("p", "Reading the file\u2026", "note")))
    task$start("columns_work", list(path = path()), "columns")
  })
  output$pilot_columns <- shiny::renderUI({
    shiny::req(columns())
    shiny::isolate(column_menus(upload(), columns()))
  })
  output$pilot_values <- shiny::renderUI({
    shiny::req(columns())
    value_menus(shiny::isolate(upload()), columns(), input)
  })
  # Held as a value, so that a new menu or an edit that changes neither starts no new analysis.
  wanted <- shiny::reactiveVal()
  shiny::observe(wanted(if (!is.null(columns())) {
    list(choices = pilot_choices(upload(), columns(), input), state()[upload()$settings])
  }))
  shiny::observeEvent(wanted(), {
    choices <- wanted()$choices
    if (is.null(choices)) {
      task$cancel()
      file(NULL)
      fit(list(html = html_element("p", "Choose a column in each menu.", "note")))
    } else if (is.null(upload()$values)) {
      fit(list(html = html_element("p", "The answer now rests on this file.", "note")))
      file(list(path = path(), choices = choices, columns = columns()))
    } else {
      fit(list(html = html_element("p", "Analysing\u2026", "note")))
      arguments <- list(state = state(), path = path(), choices = choices, columns = columns())
      task$start("pilot_work", arguments, "fit")
    }
  })
  output$pilot_fit <- shiny::renderUI(list(
    shiny::HTML(shiny::req(fit())$html),
    if (!is.null(fit()$texts)) {
      shiny::tags$button(
        id = "fill", type = "button", class = "btn btn-primary", "Use these estimates",
        `data-apply` = as_json(fit()$texts)
      )
    }
  ))
  # Shiny does not notice when a folded panel opens.
  for (name in c("pilot_columns", "pilot_values", "pilot_fit")) {
    shiny::outputOptions(output, name, suspendWhenHidden = FALSE)
  }
  shiny::observeEvent(input$uploading, restore_tempdir())
  c(task, list(file = file))
}

# One visitor's pilots: the latest that was analysed, and the one whose estimates the form holds.
# They live in the session alone, and so go with it.
new_visitor_pilots <- function() {
  pilots <- list()
  in_use <- function(state) {
    is_used <- function(pilot) {
      identical(c(pilot$study, pilot$record), unname(state[c("study", "pilot")]))
    }
    Find(is_used, pilots)
  }
  list(
    keep = function(pilot, state) pilots <<- Filter(length, list(pilot, in_use(state))),
    # The state as a job gets it, with the analysis of the pilot that it uses.
    attach = function(state) if (!is.null(state)) structure(state, pilot = in_use(state)$analysis),
    forget = function() pilots <<- list()
  )
}

pilot_menu <- function(argument, label, choices, selected = NULL, blank = "\u2013") {
  shiny::selectInput(
    paste0("pilot_", argument), label,
    c(stats::setNames("", blank), stats::setNames(choices, names(choices) %||% choices)),
    selected, selectize = FALSE, width = "100%"
  )
}

column_menus <- function(upload, columns) {
  written <- formals(get(upload$fun, topenv()))
  menus <- Map(function(label, argument) {
    usual <- tolower(c(written[[argument]], argument))
    pilot_menu(
      argument, label, names(columns),
      names(columns)[match(TRUE, tolower(names(columns)) %in% usual)]
    )
  }, upload$columns, names(upload$columns))
  optional <- lapply(names(upload$optional), function(argument) {
    pilot_menu(argument, upload$optional[[argument]], names(columns), blank = "no such column")
  })
  endpoints <- columns[[match("paramcd", tolower(names(columns)))]]
  options <- reading_options(upload, columns)
  further <- Map(function(option, argument) {
    pilot_menu(argument, pilot_labels[[argument]], option$choices, blank = option$blank)
  }, options, names(options))
  c(
    unname(menus), optional,
    if (upload$has_unit) {
      units <- names(units_per_month)
      list(pilot_menu("time_unit", pilot_labels[["time_unit"]], units, blank = "as they are"))
    },
    if (length(endpoints) > 1) list(pilot_menu("paramcd", pilot_labels[["paramcd"]], endpoints)),
    if (length(further) > 0) {
      list(shiny::tags$details(shiny::tags$summary("Dates and decimals"), unname(further)))
    }
  )
}

# For a column of groups or of events, a menu of the value that counts.
value_menus <- function(upload, columns, input) {
  unname(Map(function(column, argument) {
    values <- columns[[match(input[[paste0("pilot_", column)]][1] %||% "", names(columns))]]
    if (length(values) > 0) {
      chosen <- shiny::isolate(input[[paste0("pilot_", argument)]])
      pilot_menu(argument, pilot_labels[[argument]], values, chosen, "tell from the labels")
    }
  }, upload$labels, names(upload$labels)))
}

# The arguments that the menus give, or NULL until every column is chosen. Each is one of the texts
# that its menu offered.
pilot_choices <- function(upload, columns, input) {
  chosen <- function(argument, offered) {
    value <- input[[paste0("pilot_", argument)]]
    # The empty text is no choice, even in a file whose column of row names has no heading.
    if (rlang::is_string(value) && value %in% setdiff(offered, "")) value
  }
  choices <- lapply(stats::setNames(nm = names(upload$columns)), chosen, names(columns))
  if (any(lengths(choices) == 0)) {
    return(NULL)
  }
  for (argument in names(upload$optional)) {
    choices[[argument]] <- chosen(argument, names(columns))
  }
  for (argument in names(upload$labels)) {
    choices[[argument]] <- chosen(argument, columns[[choices[[upload$labels[[argument]]]]]])
  }
  choices$time_unit <- if (upload$has_unit) chosen("time_unit", names(units_per_month))
  options <- reading_options(upload, columns)
  for (argument in names(options)) {
    choices[[argument]] <- chosen(argument, options[[argument]]$choices)
  }
  choices$paramcd <- chosen("paramcd", columns[[match("paramcd", tolower(names(columns)))]])
  choices
}
