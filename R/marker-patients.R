# The patients of a marker study, between the columns that a user sees and those of the bindings.

risk_columns <- c("risk", "risk_clinical")
marker_columns <- c("time", "event", "marker", "death", "arm", "subcohort")

# The patients as `simulate_marker()` gives them. A covariate cannot take another column's name.
marker_study_data <- function(patients) {
  own <- c(marker_columns, risk_columns)
  covariates <- as.list(patients$covariates)
  names(covariates) <- make.unique(c(own, names(covariates)))[-seq_along(own)]
  present <- function(names) Filter(Negate(is.null), patients[intersect(names, names(patients))])
  new_study_data("marker", c(present(marker_columns), covariates, present(risk_columns)))
}

# The patients of an analysis, as its binding took them.
analysed_patients <- function(analysis) {
  data <- as.list(analysis$data)
  own <- c(intersect(marker_columns, names(data)), risk_columns[seq_along(analysis[["risk"]])])
  cutoffs <- marker_cutoffs(analysis)
  covariates <- data[setdiff(names(data), own)]
  c(
    data[own], if (length(cutoffs) > 0) list(high = as.integer(data$marker > cutoffs[1])),
    if (length(covariates) > 0) list(covariates = covariates)
  )
}

# The values of an analysis's `$data$marker` that part its groups, if it is a score that has any.
marker_cutoffs <- function(analysis) {
  if (isTRUE(analysis[["is_grouped"]])) {
    seq_along(analysis$group_labels)[-1] - 1.5
  } else {
    analysis[["cutoff"]]
  }
}

# The study that one `row` of assumptions draws.
draw_marker_study <- function(row) {
  drawn <- from_rust(with_patients(rs_marker_draw, row))
  drawn[risk_columns[seq_along(drawn$risks)]] <- drawn$risks
  if (row$resample) {
    pilot <- kept_pilot(row$pilot_id)$variants[[1]]$patients
    names(drawn$covariates) <- names(pilot$covariates)
    return(marker_study_data(drawn[names(drawn) != "death" | !is.null(pilot$death)]))
  }
  drawn$covariate <- unlist(drawn$covariates)
  names <- c("time", "event", "marker", if (row$death_rate > 0) "death", "covariate", "arm")
  new_study_data("marker", Filter(Negate(is.null), drawn[c(names, "subcohort", "risk")]))
}
