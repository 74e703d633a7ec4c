# The pilots that this R session has used. A result holds only a pilot's hash, so its patients are
# kept here, and nowhere else.
#
# A kept pilot has its `id`, its `study` type, the `facts` that results record, and its `variants`.
# The value of the rows' column `key` names the variant that a row uses. A variant has:
#
#   patients   Their columns as the study's binding takes them, and last the `horizon`.
#   own        The pilot's values of the assumptions that a resampled study may change.
#   effect     The names of those that state the effect.
#   fixed      For each other assumption, the values that agree with the pilot.
#   hr         The pilot's hazard ratio.

pilot_store <- list2env(list(kept = list()))

# The pilots that were used least recently make room, but the latest always stays.
max_kept_pilots <- 50
max_kept_bytes <- 2e8

# A pilot needs so many events to be resampled at all, and so many to draw no warning.
least_pilot_events <- 10
ample_pilot_events <- 50

# The pilot of this `id`, which `describe()` makes if it is not kept yet.
keep_pilot <- function(id, describe) {
  pilot <- kept_pilot(id)
  if (is.null(pilot)) {
    pilot <- c(list(id = id), describe())
    pilot$bytes <- as.double(utils::object.size(pilot))
  }
  others <- pilot_store$kept[names(pilot_store$kept) != id]
  kept <- c(stats::setNames(list(pilot), id), utils::head(others, max_kept_pilots - 1))
  fits <- cumsum(vapply(kept, `[[`, 0, "bytes")) <= max_kept_bytes
  pilot_store$kept <- kept[replace(fits, 1, TRUE)]
  pilot
}

kept_pilot <- function(id) {
  pilot_store$kept[[match(id, names(pilot_store$kept))]]
}

# The kept pilots that some rows name.
pilots_of <- function(rows) {
  pilot_store$kept[intersect(names(pilot_store$kept), as.character(rows[["pilot_id"]]))]
}

# Until `frame` ends, the session has these `pilots` alone. A worker serves many users in turn, so
# it must not keep what one of them sent.
local_pilots <- function(pilots, frame = parent.frame()) {
  rlang::local_bindings(kept = as.list(pilots), .env = pilot_store, .frame = frame)
}

# A hash of some columns of numbers. Twelve digits hide the rounding errors in which platforms
# differ, and the letter keeps a CSV file from reading it as a number.
pilot_hash <- function(study, columns) {
  parts <- lapply(Filter(Negate(is.null), columns), function(column) {
    numbers <- signif(as.double(unlist(column, use.names = FALSE)), 12) + 0
    rlang::hash(writeBin(replace(numbers, is.na(numbers), -Inf), raw(), endian = "little"))
  })
  text <- paste(study, names(parts), unlist(parts), collapse = " ")
  paste0("p", substr(rlang::hash(charToRaw(text)), 1, 16))
}

# Whether each row has a pilot that is not kept here.
is_pilot_gone <- function(rows) {
  is_given(rows, "pilot_id") &
    !as.character(rows[["pilot_id"]] %||% NA) %in% names(pilot_store$kept)
}

resamples <- function(rows) {
  numeric_column(rows, "resample") %in% 1
}

# Whether each row can no longer be simulated, since it resamples a pilot that is not kept here.
lacks_pilot <- function(rows) {
  resamples(rows) & is_pilot_gone(rows)
}

refuse_lacking_pilot <- function(rows, lacks = lacks_pilot(rows)) {
  refuse_rows(
    rows, lacks, "Resampling needs the pilot's patients, which a result does not hold.",
    paste(
      "Give the pilot's analysis as `pilot`. To compute a result `x` again in a new R session,",
      "use `scenarios = x, pilot = p`."
    ), "pilot"
  )
}

# Calls `fun(rows, variant, pilot)` on the rows of each variant of each pilot, and returns its
# columns for all the rows. Both are NULL for rows whose pilot is not kept.
by_variant <- function(rows, fun) {
  ids <- rep_len(as.character(rows[["pilot_id"]] %||% NA), nrow(rows))
  keys <- lapply(pilots_of(rows), function(pilot) rows[[pilot$key]])
  by_part(rows, do.call(paste, c(list(ids), unname(keys))), function(part, key) {
    pilot <- kept_pilot(as.character(part[["pilot_id"]][1] %||% NA))
    variant <- if (!is.null(pilot)) {
      pilot$variants[[as.character(part[[pilot$key]][1])]] %||% pilot$variants[[1]]
    }
    fun(part, variant, pilot)
  })
}

# Calls a study's `binding(trials, ..., pilots)`. A trial that resamples gets the `pilot_number` of
# its patients among the `pilots`, and their own assumptions in the columns `own_<name>`.
with_patients <- function(binding, trials, ...) {
  pilots <- list()
  chosen <- which(resamples(trials))
  if (length(chosen) > 0) {
    refuse_lacking_pilot(trials)
    own <- by_variant(trials[chosen, , drop = FALSE], function(part, variant, pilot) {
      pilots[[length(pilots) + 1]] <<- variant$patients
      own <- stats::setNames(variant$own, paste0("own_", names(variant$own)))
      c(own, list(pilot_number = length(pilots)))
    })
    trials <- c(as.list(trials), overlay(list(), chosen, own, nrow(trials)))
  }
  binding(trials, ..., pilots)
}
