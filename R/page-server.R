# One visitor's session. page.js sends the whole form as a query, with the number of the edit, and
# shows only the replies that bear that number. The answer is a reply too, and no Shiny output,
# because an output would arrive after the status that calls it ready.

page_server <- function(input, output, session, pool) {
  sent <- shiny::reactive(if (is.list(input$form)) input$form)
  pilots <- new_visitor_pilots()
  form <- shiny::reactive(pilots$attach(read_query(sent()$query)$state))
  state <- shiny::reactive(shiny::req(form()))
  study <- shiny::reactive(page_studies()[[state()[["study"]]]])
  edit <- NULL
  reply <- function(name, value = list()) {
    texts <- vapply(value, is.character, NA)
    value[texts] <- lapply(value[texts], paste, collapse = "\n")
    session$sendCustomMessage(name, c(list(edit = edit), value))
  }
  status <- function(...) reply("status", list(...))
  answer <- new_task(pool, function(name, value) {
    if (name == "end") {
      reply("status", problem_reply(value, study(), state()))
    } else {
      reply(name, value)
    }
    if (name == "answer") status(busy = "Checking", stale = "checks")
    if (name == "checks") status(busy = "Writing the text", stale = "documents")
  })
  pilot <- pilot_server(input, output, pool, state, function(pilot) pilots$keep(pilot, form()))
  requests <- list(
    file_server(input, output, pool, state, reply, pilot$file),
    rivals_server(input, pool, state, reply)
  )
  cancel <- function() for (task in c(list(answer), requests)) task$cancel()

  shiny::observeEvent(list(shiny::req(input$form), pilot$file()), {
    edit <<- sent()$edit
    cancel()
    if (is.null(form())) {
      return(status(problem = "The form holds more text than the page takes."))
    }
    reading <- reading_reply(study(), state())
    reply("reading", reading)
    if (any(lengths(lapply(reading$fields, `[[`, "problem")) > 0)) {
      status(marked = TRUE)
    } else {
      status(busy = "Calculating", stale = "findings")
      answer$start("answer_work", list(state = form(), file = pilot$file()), answer_stages)
    }
  })
  shiny::observeEvent(input$cancel, {
    cancel()
    status(problem = "Cancelled. Change any value to calculate again.", cancelled = TRUE)
  })
  session$onSessionEnded(function() {
    shiny::isolate(cancel())
    shiny::isolate(pilot$cancel())
    pilots$forget()
  })
}

# How each field was read, and the ways that follow from what was typed.
reading_reply <- function(study, state) {
  readings <- read_fields(study, state)
  values <- field_values(readings)
  for (key in intersect(solved_key(study$verbs[[state[["verb"]]]], values), names(readings))) {
    readings[[key]]$note <- "This is what is being found, so the value here is not used."
  }
  menus <- Filter(function(field) !is.null(field$follows), study$fields[names(readings)])
  list(
    fields = lapply(readings, function(reading) reading[setdiff(names(reading), "value")]),
    menus = Filter(Negate(is.null), lapply(menus, function(menu) menu$follows(values)))
  )
}

# Any `problem` with which a job has ended, in the page's words, and the `key` of its field.
problem_reply <- function(ending, study, state) {
  if (is.null(ending$problem)) {
    return(list())
  }
  key <- blamed_key(study, state, ending$argument)
  message <- form_message(ending$problem, study, state, key)
  list(problem = message$text, fixes = message$fixes, key = key)
}

# The task that writes a report or a CSV file, which the browser then fetches.
file_server <- function(input, output, pool, state, reply, upload) {
  file <- NULL
  task <- new_task(pool, function(name, value) {
    if (name == "file") file <<- value
    if (name == "end") {
      study <- page_studies()[[state()[["study"]]]]
      reply("written", problem_reply(value, study, state()))
    }
  })
  shiny::observeEvent(input$wanted_file, {
    shiny::req(rlang::is_string(input$wanted_file, c("docx", "html", "csv")))
    arguments <- list(state = state(), extension = input$wanted_file, upload = upload())
    task$start("file_work", arguments, "file")
  })
  output$file <- shiny::downloadHandler(
    function() paste0("trialpower-", state()[["study"]], ".", file$extension),
    function(path) writeBin(shiny::req(file)$bytes, path)
  )
  task
}

# The task that sizes the study by other tests.
rivals_server <- function(input, pool, state, reply) {
  task <- new_task(pool, function(name, value) {
    if (name == "rivals") reply("rivals", value)
    if (name == "end" && !is.null(value$problem)) {
      study <- page_studies()[[state()[["study"]]]]
      problem <- problem_reply(value, study, state())$problem
      reply("rivals", list(html = html_element("p", problem, "caution")))
    }
  })
  shiny::observeEvent(
    input$wanted_rivals, task$start("rivals_work", list(state = state()), "rivals")
  )
  task
}
