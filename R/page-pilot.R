# A pilot's file on the page: a menu for each column, its analysis, and its estimates in the form.

pilot_server <- function(input, output, session, pool, state) {
  columns <- shiny::reactiveVal()
  fit <- shiny::reactiveVal()
  upload <- shiny::reactive(page_studies()[[state()[["study"]]]]$upload)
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
    if (name == "fit") fit(value)
    if (name == "end" && !is.null(value$problem)) {
      problem <- sub(basename(path()), input$upload$name[1], value$problem, fixed = TRUE)
      fit(list(html = html_element("p", problem, "caution")))
    }
  })
  shiny::observeEvent(path(), {
    columns(NULL)
    fit(list(html = html_element("p", "Reading the file\u2026", "note")))
    task$start("columns_work", list(path = path()), "columns")
  })
  output$pilot_columns <- shiny::renderUI({
    shiny::req(columns())
    shiny::isolate(column_menus(upload(), columns(), state()))
  })
  output$pilot_values <- shiny::renderUI({
    shiny::req(columns())
    value_menus(shiny::isolate(upload()), columns(), input)
  })
  # Held as a value, so that a new menu or an edit that changes neither starts no new analysis.
  wanted <- shiny::reactiveVal()
  shiny::observe(wanted(if (!is.null(columns())) {
    list(choices = pilot_choices(upload(), columns(), input), horizon = state()["horizon"])
  }))
  shiny::observeEvent(wanted(), {
    choices <- wanted()$choices
    if (is.null(choices)) {
      task$cancel()
      fit(list(html = html_element("p", "Choose a column in each menu.", "note")))
    } else {
      fit(list(html = html_element("p", "Analysing\u2026", "note")))
      task$start("pilot_work", list(state = state(), path = path(), choices = choices), "fit")
    }
  })
  output$pilot_fit <- shiny::renderUI(list(
    shiny::HTML(shiny::req(fit())$html),
    if (!is.null(fit()$texts)) {
      shiny::actionButton("fill", "Use these estimates", class = "btn-primary")
    }
  ))
  # Shiny does not notice when a folded panel opens.
  for (name in c("pilot_columns", "pilot_values", "pilot_fit")) {
    shiny::outputOptions(output, name, suspendWhenHidden = FALSE)
  }
  shiny::observeEvent(input$fill, session$sendCustomMessage("fill", shiny::req(fit()$texts)))
  task
}

pilot_menu <- function(argument, label, choices, selected = NULL, blank = "\u2013") {
  shiny::selectInput(
    paste0("pilot_", argument), label,
    c(stats::setNames("", blank), stats::setNames(choices, choices)),
    selected, selectize = FALSE, width = "100%"
  )
}

column_menus <- function(upload, columns, state) {
  written <- formals(get(paste0("analyze_", state[["study"]]), topenv()))
  menus <- Map(function(label, argument) {
    usual <- tolower(c(written[[argument]], argument))
    pilot_menu(
      argument, label, names(columns),
      names(columns)[match(TRUE, tolower(names(columns)) %in% usual)]
    )
  }, upload$columns, names(upload$columns))
  endpoints <- columns[[match("paramcd", tolower(names(columns)))]]
  c(
    unname(menus),
    if (upload$has_unit) {
      list(
        pilot_menu("time_unit", "Unit of the times", names(units_per_month), blank = "as they are")
      )
    },
    if (length(endpoints) > 1) list(pilot_menu("paramcd", "Endpoint", endpoints))
  )
}

# For a column of groups or of events, a menu of the value that counts.
value_menus <- function(upload, columns, input) {
  unname(Map(function(column, argument) {
    values <- columns[[match(input[[paste0("pilot_", column)]][1] %||% "", names(columns))]]
    if (length(values) > 0) {
      chosen <- shiny::isolate(input[[paste0("pilot_", argument)]])
      pilot_menu(argument, value_questions[[argument]], values, chosen, "tell from the labels")
    }
  }, upload$labels, names(upload$labels)))
}

value_questions <- c(
  high = "Which is the high group?", treatment = "Which is the treatment?",
  event_value = "Which value counts as an event?"
)

# The arguments that the menus give, or NULL until every column is chosen. Each is one of the texts
# that its menu offered.
pilot_choices <- function(upload, columns, input) {
  chosen <- function(argument, offered) {
    value <- input[[paste0("pilot_", argument)]]
    if (rlang::is_string(value) && value %in% offered) value
  }
  choices <- lapply(stats::setNames(nm = names(upload$columns)), chosen, names(columns))
  if (any(lengths(choices) == 0)) {
    return(NULL)
  }
  for (argument in names(upload$labels)) {
    choices[[argument]] <- chosen(argument, columns[[choices[[upload$labels[[argument]]]]]])
  }
  choices$time_unit <- if (upload$has_unit) chosen("time_unit", names(units_per_month))
  choices$paramcd <- chosen("paramcd", columns[[match("paramcd", tolower(names(columns)))]])
  choices
}
