# The state of the page is the text of each field, and is written as the query of its address.

# The `study` and the `state` that a query stands for, and any `problems` with it.
read_query <- function(query) {
  given <- query_texts(query)
  if (is.null(given)) {
    return(list(problems = "This address could not be read. It may have been cut short."))
  }
  if (length(given) == 0) {
    return(list())
  }
  study <- page_studies()[[match(given["study"], names(page_studies()))]]
  if (is.null(study)) {
    return(list(problems = "This address names no study that this page knows."))
  }
  given <- given[!duplicated(names(given))]
  state <- example_state(study)
  unknown <- setdiff(names(given), c(names(state), switch_keys(study)))
  if (!is.na(given["verb"]) && !given[["verb"]] %in% names(study$verbs)) {
    unknown <- c(unknown, "verb")
  }
  problems <- if (length(unknown) > 0) {
    paste0("Part of this address was not understood, and is left out: ",
           format_list(quoted(substr(unknown, 1, 30)), most = 5), ".")
  }
  given <- without_switches(study, given[!names(given) %in% unknown])
  list(study = study, state = with_texts(study, state, given), problems = problems)
}

# The `state` with these `texts`, and with the ways that show them where they name none.
with_texts <- function(study, state, texts) {
  fields <- study$fields
  texts <- study$form$split(texts)
  for (key in intersect(names(texts), names(Filter(function(x) !is.null(x$choices), fields)))) {
    choice <- matching_choice(texts[[key]], fields[[key]]$choices)
    if (!is.na(choice) && nzchar(texts[[key]])) texts[[key]] <- choice
  }
  before <- state
  menus <- Filter(is_ways, fields)
  for (menu in menus[intersect(names(menus), names(texts))]) {
    fills <- menu$fills[[match(texts[[menu$key]], names(menu$fills))]]
    texts <- c(texts, fills[setdiff(names(fills), names(texts))])
  }
  used <- keys_in_use(fields, texts)
  for (menu in menus[setdiff(names(menus), names(texts))]) {
    # The present way stays, unless another shows more of the texts.
    shows <- vapply(menu$under, function(keys) sum(used %in% keys), 0)
    state[[menu$key]] <- names(which.max(shows + (names(shows) == state[[menu$key]]) / 2))
  }
  state[names(texts)] <- texts
  # A way that is chosen later starts from its example.
  idle <- setdiff(names(fields), c(used, names(shown_fields(study, state))))
  replace(state, idle, before[idle])
}

# The keys of the texts that say more than a default does, and that no other replaces.
keys_in_use <- function(fields, texts) {
  says_more <- function(field) {
    text <- texts[[field$key]]
    default <- field$parameter$default
    nzchar(text) && (is.null(default) || !identical(read_field(text, field)$value, default))
  }
  used <- Filter(says_more, fields[intersect(names(texts), names(fields))])
  replaced <- unlist(lapply(used, `[[`, "replaces"))
  names(Filter(function(field) !(field$whole %||% field$key) %in% replaced, used))
}

# A link of version 0.2 has no ways. It turns each structured value on or off with a switch.
switch_keys <- function(study) {
  sprintf("%s.on", unique(unlist(lapply(study$fields, `[[`, "whole"))))
}

without_switches <- function(study, texts) {
  for (key in intersect(names(texts), switch_keys(study))) {
    column <- sub("[.]on$", "", key)
    parts <- Filter(function(field) identical(field$whole, column), study$fields)
    is_on <- texts[[key]] == "TRUE"
    texts <- texts[!names(texts) %in% c(key, if (is_on) column else names(parts))]
    unsaid <- Filter(function(field) is_on && !is.null(field$first), parts)
    unsaid <- unsaid[setdiff(names(unsaid), names(texts))]
    texts[names(unsaid)] <- vapply(unsaid, `[[`, "", "text")
  }
  texts
}

# The texts of a query by name, or NULL if it is too long or not UTF-8.
query_texts <- function(query) {
  if (!rlang::is_string(query) || nchar(query, "bytes") > 10000 ||
        grepl("%(?![[:xdigit:]]{2})|%00", query, perl = TRUE, useBytes = TRUE)) {
    return(NULL)
  }
  pairs <- strsplit(
    sub("^[?]", "", query, useBytes = TRUE), "&", fixed = TRUE, useBytes = TRUE
  )[[1]]
  pairs <- pairs[nzchar(pairs)]
  decode <- function(pattern) {
    parts <- gsub("+", " ", sub(pattern, "", pairs, useBytes = TRUE), fixed = TRUE, useBytes = TRUE)
    `Encoding<-`(vapply(parts, utils::URLdecode, "", USE.NAMES = FALSE), "UTF-8")
  }
  names <- decode("=.*")
  texts <- decode("^[^=]*=?")
  if (all(validUTF8(c(names, texts)))) stats::setNames(trimws(texts), names)
}
