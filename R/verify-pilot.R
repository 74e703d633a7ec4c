# The check of a model against its pilot. A verification that ran the same model could not see that
# the model is wrong, so a row that has a pilot is verified on the pilot's own patients.

# For each row, why its pilot cannot be resampled. It is NA where it can be, or where there is none.
pilot_obstacles <- function(study, rows) {
  reasons <- rep(NA_character_, nrow(rows))
  asked <- which(has_unresampled_pilot(study, rows))
  if (length(asked) > 0) {
    reasons[asked] <- study$verification$obstacles(rows[asked, , drop = FALSE])$reason
  }
  reasons
}

# Whether each row came from a model, in a call that could have resampled its pilot instead.
has_unresampled_pilot <- function(study, rows) {
  !is.null(study$verification$obstacles) & is_given(rows, "pilot_n") &
    numeric_column(rows, "resample") %in% 0
}

# Whether verification would now check each row of a model on its pilot.
checks_on_pilot <- function(study, rows) {
  has_unresampled_pilot(study, rows) & is.na(pilot_obstacles(study, rows))
}

# Whether each row of a model has been checked so.
was_checked_on_pilot <- function(rows) {
  !resamples(rows) & (rows[["verified_on"]] %||% NA) %in% "pilot"
}

# Whether verification would now draw other patients than those that gave a row's figures.
has_other_basis <- function(result) {
  checks_on_pilot(result$study, result$rows) != was_checked_on_pilot(result$rows)
}

# The rows as verification runs them.
as_verified <- function(study, rows) {
  checked <- checks_on_pilot(study, rows)
  if (any(checked)) rows$resample[checked] <- TRUE
  rows
}

# The column that records where the verified studies of rows with a pilot came from.
basis_column <- function(study, rows) {
  if (any(is_given(rows, "pilot_id"))) {
    basis <- ifelse(resamples(as_verified(study, rows)), "pilot", "model")
    list(verified_on = replace(basis, !is_given(rows, "pilot_id"), NA))
  }
}

# The `routes` of some rows, once their pilots are allowed for. A row with no hypothesis still has a
# chance of success to check, and one whose pilot is gone has only the figures that it has.
routes_with_pilots <- function(study, rows, routes) {
  if (!is.null(rows[["pilot_id"]])) {
    is_checked <- checks_on_pilot(study, rows) | was_checked_on_pilot(rows)
    routes[routes == "none" & is_checked] <- "simulation"
    routes[lacks_pilot(rows) & !is_given(rows, "type1")] <- "none"
  }
  routes
}

# Sentences on how one row is verified, where that is not the usual way.
verification_reasons <- function(study, row) {
  obstacle <- if (!was_checked_on_pilot(row)) pilot_obstacles(study, row)
  c(
    if (!is.null(study$verification)) study$verification$reason(row),
    sprintf(
      "This result is not checked against the pilot's patients, because %s.",
      stats::na.omit(obstacle)
    ),
    if (lacks_pilot(row) && !is_given(row, "type1") && study$verification$route(row) != "none") {
      "The type I error is not verified, because the pilot's patients were not at hand."
    }
  )
}

# A remark for a print, where the pilot's patients give clearly more power than the model.
spare_power_remark <- function(rows) {
  spare <- which(
    was_checked_on_pilot(rows) & numeric_column(rows, "power_actual_low") > rows[["power"]] + 0.05
  )
  if (length(spare) > 0) {
    paste0(
      if (nrow(rows) > 1) paste0("In row ", format_list(spare, most = 10), ", the") else "The",
      " pilot's patients give more power than the model, so fewer patients would do. Use ",
      "`resample = TRUE`."
    )
  }
}
