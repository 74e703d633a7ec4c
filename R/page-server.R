# One visitor's session. page.js sends the whole form as a query, and shows the status.

page_server <- function(input, output, session, pool) {
  form <- shiny::reactive(read_query(input$form)$state)
  state <- shiny::reactive(shiny::req(form()))
  answer <- shiny::reactiveVal()
  documents <- shiny::reactiveVal()
  file <- NULL
  status <- function(...) session$sendCustomMessage("status", list(...))
  receive <- function(name, value) {
    switch(name,
      progress = session$sendCustomMessage("progress", value),
      answer = {
        answer(value$html)
        status(
          busy = "Checking the answer", summary = paste(value$summary, collapse = ": "),
          stale = "documents"
        )
      },
      documents = {
        documents(value$html)
        session$sendCustomMessage("short", value$short)
      },
      file = {
        file <<- value
        session$sendCustomMessage("download", TRUE)
      },
      end = {
        study <- page_studies()[[state()[["study"]]]]
        key <- blamed_key(study, state(), value$argument %||% "")
        problem <- if (!is.null(value$problem)) with_labels(value$problem, study)
        status(problem = problem, key = if (!is.na(key)) key)
      }
    )
  }
  tasks <- list(answer = new_task(pool, receive), file = new_task(pool, receive))
  tasks$pilot <- pilot_server(input, output, session, pool, state)

  shiny::observeEvent(input$form, {
    tasks$file$cancel()
    if (is.null(form())) {
      tasks$answer$cancel()
      status(problem = "The form holds more text than the page takes.")
    } else {
      status(busy = "Calculating", stale = "findings")
      tasks$answer$start("answer_work", list(state = form()), c("answer", "documents"))
    }
  })
  shiny::observeEvent(input$wanted_file, {
    shiny::req(rlang::is_string(input$wanted_file, c("docx", "html", "csv")))
    status(busy = "Writing the file")
    tasks$file$start("file_work", list(state = state(), extension = input$wanted_file), "file")
  })
  shiny::observeEvent(input$cancel, {
    tasks$answer$cancel()
    tasks$file$cancel()
    status(problem = "Cancelled. Change any value to calculate again.")
  })
  session$onSessionEnded(function() shiny::isolate(for (task in tasks) task$cancel()))

  output$answer <- shiny::renderUI(shiny::HTML(shiny::req(answer())))
  output$documents <- shiny::renderUI(shiny::HTML(shiny::req(documents())))
  output$file <- shiny::downloadHandler(
    function() paste0("trialpower-", state()[["study"]], ".", file$extension),
    function(path) writeBin(shiny::req(file)$bytes, path)
  )
}
