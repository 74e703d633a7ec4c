# The strata of a stratified analysis.

# The designs call their strata `strata`, so the analyses take that name for `stratum` too.
stratum_columns <- function(stratum, strata) {
  if (!is.null(stratum) && !is.null(strata)) {
    refuse("`stratum` and `strata` are both given.", "Give one of them.", "strata")
  }
  if (is.null(strata)) stratum else check_texts(strata, "strata")
}

# The `stratum` of each patient, numbered over all such `columns`, and a sentence of `reading`.
read_strata <- function(columns) {
  columns <- columns[names(columns) == "stratum"]
  if (length(columns) > 0) {
    labels <- lapply(unname(columns), read_labels)
    Map(tell_of_lone_labels, labels, columns)
    stratum <- combination(list2DF(lapply(labels, as.integer)), seq_along(labels))
    names <- format_list(ticked(vapply(columns, `[[`, "", "name")))
    if (max(stratum) > 20 && max(stratum) > length(stratum) / 2) {
      caution(
        paste0("Most strata of ", names, " hold one patient, who then adds nothing to any test."),
        "Stratify by a column with few values."
      )
    }
    count <- format_count(max(stratum), "stratum", "strata")
    reading <- paste0("The analysis is stratified by ", names, " (", count, ").")
    list(stratum = stratum, reading = reading)
  }
}
