# The markup of the page. Visitors' text only ever enters it through htmltools, which escapes it.

page_ui <- function(query, theme) {
  tags <- shiny::tags
  read <- read_query(query)
  asset <- function(name) system.file("page", name, package = "trialpower")
  bslib::page(
    title = paste(c(read$study$form$question, "trialpower"), collapse = " \u00b7 "),
    theme = theme, lang = "en",
    tags$head(
      tags$meta(name = "viewport", content = "width=device-width, initial-scale=1"),
      tags$link(rel = "icon", href = "data:,"), shiny::includeCSS(asset("page.css"))
    ),
    tags$header(tags$div(
      class = "frame", tags$a(class = "brand", href = "?", "trialpower"),
      if (is.null(read$study)) {
        tags$span("Sample sizes for oncology studies, checked by simulation")
      } else {
        tags$a(href = "?", "Choose another study")
      }
    )),
    tags$main(
      class = "frame",
      lapply(read$problems, function(text) tags$p(class = "caution", role = "alert", text)),
      if (is.null(read$study)) study_menu() else study_screen(read$study, read$state)
    ),
    lapply(asset(c("form.js", "kept.js", "page.js")), shiny::includeScript)
  )
}

study_menu <- function() {
  tags <- shiny::tags
  studies <- page_studies()
  groups <- vapply(studies, function(study) study$form$group, "")
  card <- function(study) {
    tags$a(
      class = "study", href = paste0("?study=", study$name),
      tags$strong(study$form$question), tags$span(study$form$about)
    )
  }
  list(
    tags$h1("What is your study?"),
    tags$p(
      class = "lead", "Each opens with a worked example. Change a number, and the answer follows."
    ),
    unname(lapply(split(studies, factor(groups, unique(groups))), function(members) {
      tags$section(
        tags$h2(members[[1]]$form$group),
        tags$div(class = "studies", unname(lapply(members, card)))
      )
    }))
  )
}

study_screen <- function(study, state) {
  tags <- shiny::tags
  list(
    tags$h1(study$form$question), tags$p(class = "lead", study$form$about), answer_bar(),
    tags$div(
      class = "columns",
      tags$div(if (!is.null(study$form$upload)) upload_panel(study$form$upload),
               study_form(study, state)),
      tags$section(
        id = "results", `aria-label` = "The answer in full", tabindex = 0,
        tags$div(id = "problem", class = "caution", role = "alert", hidden = NA),
        tags$div(
          id = "findings",
          tags$div(id = "cautions", class = "checked"),
          tags$div(id = "kept", class = "panel", hidden = NA),
          tags$div(
            id = "answer-panel", class = "panel", tags$p(id = "statement"), tags$div(id = "answer"),
            tags$div(id = "figure")
          ),
          tags$div(id = "checks", class = "checked"),
          tags$div(id = "documents", class = "checked")
        )
      )
    ),
    tags$div(
      class = "visually-hidden", `aria-hidden` = "true",
      shiny::downloadLink("file", NULL, tabindex = -1)
    )
  )
}

# What stays in view while any field is edited.
answer_bar <- function() {
  tags <- shiny::tags
  button <- function(label, ...) {
    tags$button(type = "button", class = "btn btn-sm btn-outline-primary", label, ...)
  }
  files <- c(docx = "Word report", html = "HTML report", csv = "CSV")
  tags$section(
    id = "bar", `aria-label` = "The answer",
    tags$p(
      id = "headline", `aria-live` = "polite", tags$span(id = "headline-label"),
      tags$strong(class = "number-large")
    ),
    tags$div(
      id = "state", role = "status", button(NULL, id = "verdict", hidden = NA),
      tags$div(
        id = "status", hidden = NA, tags$span(id = "status-text"),
        tags$progress(id = "progress", max = 1), button("Cancel", id = "cancel")
      )
    ),
    tags$div(
      id = "actions", class = "buttons",
      unname(Map(function(label, file) button(label, `data-file` = file, disabled = NA),
                 files, names(files))),
      button("Keep", id = "keep", title = "Keep this design, to compare the next ones with it",
             disabled = NA)
    )
  )
}

# In bytes. An administrator may have set a lower one. To Shiny, 0 or less means none.
upload_limit <- function() {
  given <- getOption("shiny.maxRequestSize", Inf)
  min(20e6, if (isTRUE(given > 0)) given)
}

upload_panel <- function(upload) {
  tags <- shiny::tags
  megabytes <- format_number(upload_limit() / 1e6, 2)
  tags$details(
    id = "pilot", open = if (is.null(upload$values)) NA, tags$summary(upload$heading),
    shiny::fileInput(
      "upload", paste0("A text, Excel, SAS, Stata or SPSS file of at most ", megabytes, "\u00a0MB"),
      width = "100%"
    ),
    tags$p(
      id = "upload-error", class = "error", role = "alert", `data-most` = upload_limit(),
      `data-limit` = megabytes
    ),
    shiny::uiOutput("pilot_columns"), shiny::uiOutput("pilot_values"), shiny::uiOutput("pilot_fit")
  )
}
