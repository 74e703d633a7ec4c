# A design as an argument of other functions. A result holds it as one text that survives a CSV
# file: "timing 0.5 1; alpha 0.05; power 0.8; sides 2; spending pocock".

design_parameter <- function(meaning) {
  as_code <- function(text) as.call(c(quote(design_sequential), design_arguments(text)))
  c(new_parameter(meaning, check_designs, NA_character_, as_code), unlisted = TRUE)
}

# Takes a result of `design_sequential()`, the texts of a column, or a list of single designs in
# which NULL stands for none.
check_designs <- function(x, name) {
  if (is.data.frame(x)) {
    return(design_texts(x, name))
  }
  one <- function(design) {
    text <- if (is.null(design)) NA_character_ else check_designs(design, name)
    check_single(text, name, function(x, name) x)
  }
  if (is.list(x) && length(x) > 0) {
    return(vapply(x, one, "", USE.NAMES = FALSE))
  }
  texts <- if (is.character(x) || is.factor(x)) as.character(x)
  form <- "^timing( [-+.e0-9]+)+(; [a-z_]+( [-+._a-z0-9]+)+)*$"
  if (length(texts) == 0 || !all(grepl(form, texts, useBytes = TRUE))) {
    refuse_value(name, "a result of `design_sequential()`", x)
  }
  complete <- vapply(unique(texts), function(text) one(read_design(text)), "")
  unname(complete[texts])
}

design_texts <- function(x, name) {
  result <- inspect_result(x)
  if (length(result$lost) > 0 || result$function_name != "design_sequential") {
    refuse_value(name, "a whole result of `design_sequential()`", x)
  }
  vapply(split_scenarios(result), function(design) {
    spell <- function(x) paste(if (is.numeric(x)) sprintf("%.15g", x) else x, collapse = " ")
    arguments <- as.list(result_call(design))[-1]
    text <- paste(names(arguments), vapply(arguments, spell, ""), collapse = "; ")
    looks <- design$rows[order(design$rows$look), ]
    bounds <- function(rows) suppressWarnings(as.double(c(rows$z, rows$z_futility)))
    if (!isTRUE(all.equal(bounds(looks), bounds(read_design(text)), tolerance = 1e-6))) {
      refuse(
        paste0("The looks of ", ticked(name), " are not those that its settings give."),
        "Pass every row of the design, and change it only through `design_sequential()`.", name
      )
    }
    text
  }, "")
}

# The arguments of `design_sequential()` that a text stands for. Nothing in it is run as code.
design_arguments <- function(text) {
  parts <- strsplit(strsplit(text, "; ", fixed = TRUE)[[1]], " ", fixed = TRUE)
  values <- lapply(parts, function(words) {
    numbers <- suppressWarnings(as.double(words[-1]))
    if (anyNA(numbers)) words[-1] else numbers
  })
  names(values) <- vapply(parts, `[`, "", 1)
  values[!duplicated(names(values))]
}

read_design <- function(text) {
  do.call(design_sequential, design_arguments(text))
}

# One numeric argument of each design, and NA where there is no design.
design_setting <- function(texts, name) {
  distinct <- unique(texts[!is.na(texts)])
  values <- vapply(distinct, function(text) design_arguments(text)[[name]], 0, USE.NAMES = FALSE)
  values[match(texts, distinct)]
}

has_futility <- function(texts) {
  grepl("futility", texts, fixed = TRUE)
}

# Short names: the settings that set each design apart from the others.
design_names <- function(texts) {
  distinct <- unique(texts)
  parts <- lapply(distinct[!is.na(distinct)], function(text) {
    arguments <- design_arguments(text)
    paste(names(arguments), format_values(arguments, 3))
  })
  common <- Reduce(intersect, parts)
  brief <- function(own) toString(if (all(own %in% common)) own[1] else setdiff(own, common))
  names <- replace(rep("none", length(distinct)), !is.na(distinct), vapply(parts, brief, ""))
  make.unique(names, " #")[match(texts, distinct)]
}
