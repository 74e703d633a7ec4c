# Blocks of replicates: cutting a row into them, running them, and adding up their tallies.

# A row's blocks depend on its replicate count alone. That fixes the order of every sum, on any
# number of threads or workers, and bounds the memory.
block_length <- function(count) {
  pmax(32, ceiling(count / 1024))
}

cut_blocks <- function(seed, first, count) {
  size <- block_length(count)
  blocks <- ceiling(count / size)
  row <- rep(seq_along(count), blocks)
  offset <- (sequence(blocks) - 1) * size[row]
  list2DF(list(
    row = row, seed = seed[row], first = first[row] + offset,
    count = pmin(size[row], count[row] - offset)
  ))
}

# Returns a tally for each block, with the `replicates` that it got through. That is all of them,
# unless `give_up(left)` says so between two slices of work.
run_blocks <- function(start, rows, blocks, threads, tick = function(replicates) NULL,
                       give_up = function(left) FALSE) {
  running <- start(rows, blocks)
  if (is.null(running$advance)) {
    running <- running_in_rust(running, nrow(blocks))
  }
  left <- sum(blocks$count)
  while (left > 0 && !give_up(left)) {
    before <- left
    left <- running$advance(threads, seconds = 0.1)
    tick(before - left)
    check_interrupt()
  }
  running$tallies()
}

# Work under way has `advance()`, which returns the replicates left, and `tallies()`. This makes
# them from the `reply` of an `rs_*_job()` binding.
running_in_rust <- function(reply, blocks) {
  pointer <- from_rust(reply)
  list(
    advance = function(threads, seconds) {
      from_rust(rs_job_advance(pointer, list(threads = threads, seconds = seconds)))
    },
    tallies = function() {
      tallies <- from_rust(rs_job_tallies(pointer))
      by_measure <- function(x) matrix(x, blocks, dimnames = list(NULL, tallies$measures))
      outcomes <- tallies$outcomes
      names <- outcome_names(outcomes$benefit, outcomes$harm, outcomes$short)
      list(
        replicates = tallies$replicates,
        outcomes = matrix(outcomes$counts, blocks, dimnames = list(NULL, names)),
        sums = by_measure(tallies$sums), counts = by_measure(tallies$counts),
        failures = list2DF(tallies$failures)
      )
    }
  )
}

# Adds the tallies of each row's blocks, in their order.
add_blocks <- function(tallies, row) {
  means <- rowsum(tallies$sums, row, na.rm = TRUE) / rowsum(tallies$counts, row, na.rm = TRUE)
  means[is.nan(means)] <- NA
  outcomes <- rowsum(tallies$outcomes, row, na.rm = TRUE)
  rownames(means) <- rownames(outcomes) <- NULL
  totals <- list(
    outcomes = outcomes, failed = numeric(max(row)), cause = rep(NA_character_, max(row)),
    means = means
  )
  failures <- tallies$failures
  # A job may name a replicate that failed for each cause.
  if (!is.null(failures[["replicate"]])) {
    totals$example <- rep(NA_real_, max(row))
  }
  if (nrow(failures) > 0) {
    failing_row <- factor(row[failures$block], seq_len(max(row)))
    counts <- tapply(failures$count, list(failing_row, failures$cause), sum, default = 0)
    totals$failed <- as.vector(rowSums(counts))
    commonest <- colnames(counts)[max.col(counts, "first")]
    totals$cause <- ifelse(totals$failed > 0, commonest, NA_character_)
    if (!is.null(totals$example)) {
      typical <- failures$cause == commonest[failing_row]
      totals$example <- as.vector(tapply(failures$replicate[typical], failing_row[typical], min))
    }
  }
  totals
}

# Stacks lists that have the same vectors, data frames and matrices.
bind_tallies <- function(parts) {
  stack <- function(name) {
    pieces <- lapply(parts, `[[`, name)
    if (!is.matrix(pieces[[1]])) {
      return(do.call(if (is.data.frame(pieces[[1]])) rbind else c, pieces))
    }
    # Scenarios may differ in their outcomes, and in their measures as they do in their doses.
    names <- unique(unlist(lapply(pieces, colnames)))
    aligned <- lapply(pieces, function(piece) piece[, match(names, colnames(piece)), drop = FALSE])
    `colnames<-`(do.call(rbind, aligned), names)
  }
  if (length(parts) == 1) parts[[1]] else sapply(names(parts[[1]]), stack, simplify = FALSE)
}
