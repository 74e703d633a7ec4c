# A study's form, as markup.

verb_questions <- c(
  samplesize = "Sample size", power = "Power", detectable = "Smallest effect",
  followup = "Follow-up", assurance = "Assurance", evaluate = "How it behaves",
  design = "The rules"
)

study_form <- function(study, state) {
  tags <- shiny::tags
  sections <- vapply(study$fields, `[[`, "", "section")
  tags$form(
    id = "form", autocomplete = "off", novalidate = NA,
    tags$input(type = "hidden", name = "study", value = study$name),
    verb_tags(study, state),
    unname(lapply(split(study$fields, factor(sections, unique(sections))), section_tags, state)),
    tags$p(class = "note", "To compare several values, type them in one field: 80%\u00a090%.")
  )
}

verb_tags <- function(study, state) {
  tags <- shiny::tags
  verbs <- intersect(c(names(verb_questions), names(study$verbs)), names(study$verbs))
  tags$fieldset(
    class = "verbs", hidden = if (length(verbs) == 1) NA, tags$legend("What do you want to know?"),
    lapply(verbs, function(verb) {
      checked <- if (verb == state[["verb"]]) NA
      tags$label(
        tags$input(type = "radio", name = "verb", value = verb, checked = checked),
        tags$span(if (verb %in% names(verb_questions)) verb_questions[[verb]] else capitalise(verb))
      )
    })
  )
}

section_tags <- function(fields, state) {
  tags <- shiny::tags
  title <- fields[[1]]$section
  controls <- unname(lapply(fields, field_tags, state))
  if (title %in% usual_sections[c("more", "names", "calculation")]) {
    keys <- setdiff(names(fields), "pilot")
    is_edited <- any(state[keys] != vapply(fields[keys], `[[`, "", "text"))
    tags$details(class = "section", open = if (is_edited) NA, tags$summary(title), controls)
  } else {
    tags$fieldset(class = "section", tags$legend(title), controls)
  }
}

# The controls have names and no ids, so that Shiny leaves them to page.js.
field_tags <- function(field, state) {
  tags <- shiny::tags
  key <- field$key
  text <- state[[key]]
  kind <- field_kind(field)
  control <- shiny::tagAppendAttributes(
    switch(kind,
      grid = tags$input(type = "hidden", value = grid_text(text)),
      check = tags$input(
        type = "checkbox", class = "form-check-input", checked = if (text == "TRUE") NA
      ),
      menu = menu_tag(field, text),
      tags$input(
        type = "text", class = "form-control", value = text,
        maxlength = if (key %in% names(naming_fields)) 200 else 1500
      )
    ),
    name = key, `aria-describedby` = paste0(c("note-", "error-"), key, collapse = " ")
  )
  name <- tags$span(class = "name", tags$span(field$label), tags$small(field$hint))
  conditions <- lapply(field$when, function(when) lapply(when, I))
  tags$div(
    class = paste("field", kind), `data-key` = key, `data-grid` = field$grid,
    `data-verbs` = paste(field$verbs, collapse = " "), `data-when` = as_json(conditions),
    (if (kind == "grid") tags$div else tags$label)(name, control),
    if (kind == "grid") tags$div(class = "rows"),
    tags$p(id = paste0("note-", key), class = "echo"),
    tags$p(id = paste0("error-", key), class = "error", role = "alert")
  )
}

field_kind <- function(field) {
  parameter <- field$parameter
  if (field$key == "pilot") {
    "unseen"
  } else if (!is.null(field$grid)) {
    "grid"
  } else if (parameter$kind == "flag") {
    "check"
  } else if (!is.null(field$choices)) {
    "menu"
  } else if (parameter$kind == "text") {
    "wide"
  } else {
    "number"
  }
}

grid_text <- function(text) {
  paste(vapply(grid_cells(text), paste0, "", ";", collapse = ""), collapse = "|")
}

menu_tag <- function(field, text) {
  choices <- field$choices
  if (!nzchar(field$text) || !is.null(field$blank)) {
    choices <- c(stats::setNames(field$blank %||% "chosen to fit", ""), choices)
  }
  # A value from the address that is no choice is kept, so that its error can be shown.
  if (!text %in% names(choices)) {
    choices <- c(choices, stats::setNames(text, text))
  }
  option <- function(value, label) {
    fills <- field$fills[[match(value, names(field$fills))]]
    shiny::tags$option(
      value = value, selected = if (value == text) NA, label,
      `data-fills` = if (!is.null(fills)) as_json(as.list(fills))
    )
  }
  shiny::tags$select(class = "form-select", unname(Map(option, names(choices), choices)))
}
